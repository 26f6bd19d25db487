import { RecentValues } from '../../base/recent-values.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Query, Update } from '../../sparql/algebra/algebra.js';
import { bindParameters } from '../../sparql/algebra/bind-parameters.js';
import { QueryExample, shapeOf } from '../../sparql/algebra/query-shapes.js';
import { translate } from '../../sparql/parse-sparql.js';
import { PlanMemory } from '../../sparql/plan/plan-memory.js';
import { parseSyntax } from '../../sparql/syntax/parse-syntax.js';
import { asQuery, type ParseDefaults, parseOptions, type RequestOptions } from './request.js';

/** The algebra and the plan of a query take about a hundred times the room of its text. */
const CHARACTERS_REMEMBERED = 64 * 1024;
const LONGEST_SHAPED_TEXT = 4096;

export interface ParsedRequest<Request extends Query | Update> {
  readonly request: Request;
  /** The default prefixes and the request's own. */
  readonly prefixes: Prefixes;
  readonly plans?: PlanMemory;
}

/** Parses queries, and remembers the recent ones by their text and by their shape. */
export class ParsedQueries {
  #memory = emptyMemory([]);

  parse(text: string, options: RequestOptions, defaults: ParseDefaults): ParsedRequest<Query> {
    const circumstances = [defaults.prefixes, defaults.extensions, options.baseIri, options.strict, options.file];
    if (circumstances.some((value, position) => value !== this.#memory.circumstances[position])) {
      this.#memory = emptyMemory(circumstances);
    }
    if (options.bindings !== undefined) return this.#parseBound(text, options, defaults);
    const known = this.#memory.byText.get(text);
    if (known) return known;

    const request = this.#parseNew(text, options, defaults);
    const parsed = { request, prefixes: prefixesOf(request, defaults.prefixes), plans: new PlanMemory() };
    this.#memory.byText.set(text, parsed);
    return parsed;
  }

  /** The algebra is remembered without the values. A plan depends on them, so none is kept. */
  #parseBound(text: string, options: RequestOptions, defaults: ParseDefaults): ParsedRequest<Query> {
    const parsing = parseOptions(options, defaults);
    const { bindings } = parsing;
    if (!bindings) return this.parse(text, { ...options, bindings }, defaults);

    const key = JSON.stringify([...bindings.keys()]) + text;
    let query = this.#memory.unbound.get(key);
    if (!query) {
      const syntax = parseSyntax(text, parsing);
      query = asQuery(translate(syntax, parsing), options);
      if (!syntax.hasInlinedValues) this.#memory.unbound.set(key, query);
    }
    return { request: bindParameters(query, bindings), prefixes: prefixesOf(query, defaults.prefixes) };
  }

  #parseNew(text: string, options: RequestOptions, defaults: ParseDefaults): Query {
    const { byShape } = this.#memory;
    const parsing = parseOptions(options, defaults);
    const shape = text.length <= LONGEST_SHAPED_TEXT ? shapeOf(text, parsing) : undefined;
    const alike = shape && byShape.get(shape.key)?.withConstantsOf(shape);
    if (alike) return alike;

    const syntax = parseSyntax(text, parsing);
    const query = asQuery(translate(syntax, parsing), options);
    if (shape) byShape.set(shape.key, new QueryExample(query, shape, syntax));
    return query;
  }
}

/** @param circumstances All that decides what a text means. It seldom changes. */
function emptyMemory(circumstances: readonly unknown[]) {
  return {
    circumstances,
    byText: new RecentValues<ParsedRequest<Query>>(CHARACTERS_REMEMBERED),
    unbound: new RecentValues<Query>(CHARACTERS_REMEMBERED),
    byShape: new RecentValues<QueryExample>(CHARACTERS_REMEMBERED / 4),
  };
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
