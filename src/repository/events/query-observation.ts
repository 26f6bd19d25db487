import { Deadline } from '../../base/deadline.js';
import type { Quad } from '../../rdf/terms.js';
import { CORPUS_SECTION } from '../../search/text/corpus/corpus-section.js';
import type { Pattern } from '../../sparql/algebra/algebra.js';
import { MemoryBudget } from '../../sparql/memory-budget.js';
import type { Section } from '../../storage/section.js';
import type { Snapshot } from '../../store/snapshot.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import { type QueryOptions, runProbedQuery } from '../reads/query.js';
import type { Reader } from '../reads/reader.js';
import type { QueryResult } from '../results/query-result.js';
import type { Row } from '../results/row.js';
import type { SharedVersion } from './commits.js';
import { hasMatchingChange } from './matching-changes.js';
import type { Observation } from './observe.js';
import { ANY_QUAD, readsOf } from './query-reads.js';
import { StateKeys } from './state-keys.js';

/** Those that may stand above an ORDER BY. */
const MODIFIERS = new Set<Pattern['kind']>(['project', 'distinct', 'reduced', 'slice']);

/** A whole answer. Its form says which of `rows`, `value` and `quads` it is in. */
export interface AnswerEvent extends Pick<QueryResult, 'form' | 'variables' | 'value' | 'warnings'> {
  /** The number of commits that the store had seen. */
  readonly version: number;
  /** How often the query has been run for this subscription, also where its answer stayed the same. */
  readonly runs: number;
  readonly rows: readonly Row[];
  readonly quads: readonly Quad[];
}

export interface QueryParts {
  readonly reader: Reader;
  /** Whether a plug-in may rewrite queries by what it finds in the store. */
  readonly hasForeignRewrites: boolean;
}

/** Runs one query, on one version after another. */
export class ObservedQuery {
  #runs = 0;

  constructor(
    private readonly text: string,
    private readonly options: QueryOptions,
    private readonly parts: QueryParts,
  ) {}

  async look({ snapshot, version, share }: SharedVersion): Promise<Observation<AnswerEvent>> {
    const { result, probe } = await runProbedQuery(this.parts.reader, this.text, this.options, share());
    const { rows, quads, keys } = await this.#readWhole(result);
    const { form, variables, value, warnings } = result;
    const objects = quads.map(({ object }) => object);
    const { patterns, sections } = readsOf(probe, objects);
    const circumstances = await this.#circumstancesIn(snapshot);
    const deadline = new Deadline({ signal: this.options.signal });
    const orderCounts = probe.query?.form === 'select' && isOrdered(probe.query.pattern);
    if (!orderCounts) keys.sort();
    return {
      state: { version, runs: ++this.#runs, form, variables, value, rows, quads, warnings },
      keys: [JSON.stringify([variables, value]), ...keys],
      isAffected: async (before, after) => {
        const hasChanged = (name: string) => !isSame(before.section(name), after.section(name));
        if (hasChanged(CORPUS_SECTION) || sections.some(hasChanged)) return true;
        if ((await this.#circumstancesIn(after)) !== circumstances) return true;
        return hasMatchingChange(before, after, this.parts.hasForeignRewrites ? [ANY_QUAD] : patterns, deadline);
      },
    };
  }

  async #readWhole(result: QueryResult): Promise<{ rows: Row[]; quads: Quad[]; keys: string[] }> {
    const keys = new StateKeys(
      new MemoryBudget(this.parts.reader.models.limits).hold('the answer to an observed query'),
    );
    const rows: Row[] = [];
    const quads: Quad[] = [];
    if (result.form === 'select') {
      for await (const row of result) {
        keys.addRow(result.variables.map((name) => row.get(name)));
        rows.push(row);
      }
    } else if (result.form !== 'ask') {
      for await (const quad of result.quads()) {
        keys.addQuad(quad);
        quads.push(quad);
      }
    }
    return { rows, quads, keys: keys.list };
  }

  /** All that decides what the text means. */
  async #circumstancesIn(snapshot: Snapshot): Promise<string> {
    const { model } = await this.parts.reader.models.of(snapshot);
    return JSON.stringify(await defaultPrefixes(snapshot)) + model.source.text;
  }
}

function isOrdered(pattern: Pattern): boolean {
  return pattern.kind === 'orderBy' || (MODIFIERS.has(pattern.kind) && 'input' in pattern && isOrdered(pattern.input));
}

/** Block ids are never used again, so the same roots mean the same contents. */
function isSame(left: Section, right: Section): boolean {
  const rootsOf = ({ trees, data }: Section) => [data, Object.entries(trees).map(([name, { root }]) => [name, root])];
  return JSON.stringify(rootsOf(left)) === JSON.stringify(rootsOf(right));
}
