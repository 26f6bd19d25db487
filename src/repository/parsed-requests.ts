import type { Prefixes } from '../rdf/prefixes.js';
import type { Query, Update } from '../sparql/algebra/algebra.js';
import { PlanMemory } from '../sparql/plan-memory.js';
import { RecentValues } from './recent-values.js';
import { type ParseDefaults, parseQuery, type RequestOptions } from './requests.js';

/** The algebra and the plan of a query take about a hundred times the room of its text. */
const CHARACTERS_REMEMBERED = 64 * 1024;

export interface ParsedRequest<Request extends Query | Update> {
  readonly request: Request;
  /** The default prefixes and the request's own. */
  readonly prefixes: Prefixes;
  readonly plans?: PlanMemory;
}

interface Entry extends ParsedRequest<Query> {
  /** All that decides what the text means. */
  readonly circumstances: readonly unknown[];
}

/** Parses queries, and remembers the recent ones. */
export class ParsedQueries {
  readonly #entries = new RecentValues<Entry>(CHARACTERS_REMEMBERED);

  parse(text: string, options: RequestOptions, defaults: ParseDefaults): ParsedRequest<Query> {
    const circumstances = [defaults.prefixes, defaults.extensions, options.baseIri, options.strict, options.file];
    const known = this.#entries.get(text);
    if (known?.circumstances.every((value, position) => value === circumstances[position])) return known;

    const request = parseQuery(text, options, defaults);
    const prefixes = prefixesOf(request, defaults.prefixes);
    const entry = { request, prefixes, plans: new PlanMemory(), circumstances };
    this.#entries.set(text, entry);
    return entry;
  }
}

/** Merging takes as long as a look-up in the store, and clients send the same declarations with every query. */
let lastMerge: { readonly own: string; readonly defaults: Prefixes; readonly merged: Prefixes } | undefined;

/** The request's own come first, to be chosen where two name one namespace. */
export function prefixesOf({ prefixes }: Query | Update, defaults: Prefixes): Prefixes {
  const own = JSON.stringify(prefixes);
  if (own === '{}') return defaults;
  if (lastMerge?.own !== own || lastMerge.defaults !== defaults) {
    lastMerge = { own, defaults, merged: Object.freeze({ ...prefixes, ...defaults, ...prefixes }) };
  }
  return lastMerge.merged;
}
