/** Searches a few documents straight from the snapshot, in a built-in index that is made for them in memory. */
import { concatRows, rowsOf } from '../../../storage/rows/rows.js';
import { sortUnique } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import { NO_QUADS, QUAD_LAYOUT } from '../../../store/quads/quad-orders.js';
import { builtinEngine } from '../builtin/builtin-engine.js';
import { indexTrees } from '../builtin/index-trees.js';
import { type Field, type IndexedWord, IndexReader } from '../builtin/read/index-reader.js';
import type { EngineSettings, SearchContext } from '../text-engine.js';
import type { Cluster } from './cluster.js';
import { termOf, wordsField } from './documents.js';
import type { Outbox } from './outbox.js';

interface FieldStatistics {
  readonly field_statistics?: { readonly doc_count: number; readonly sum_ttf: number };
  readonly terms?: Readonly<Record<string, { readonly doc_freq?: number }>>;
}

/** Each of the `keys` is a subject, or a subject and a graph. */
export async function indexLocally(
  keys: Iterable<readonly number[]>,
  outbox: Outbox,
  settings: EngineSettings,
  { snapshot, deadline }: SearchContext,
): Promise<Section> {
  const parts = [NO_QUADS];
  for (const ids of keys) {
    await deadline.pause();
    for await (const { columns } of outbox.trees.statements.scan({ ids })) {
      const [subjects, graphs, predicates, literals] = columns;
      parts.push(rowsOf([subjects, predicates, literals, graphs]));
    }
  }
  const added = sortUnique(QUAD_LAYOUT, concatRows(parts));
  return builtinEngine.apply(settings, snapshot.emptySection(), { added, removed: NO_QUADS, snapshot, deadline });
}

/** Scores the local documents by the statistics of the whole index, so that they rank fairly among its hits. */
export class ReaderWithRemoteStatistics extends IndexReader {
  readonly #known = new Map<string, FieldStatistics>();

  constructor(
    section: Section,
    settings: EngineSettings,
    context: SearchContext,
    private readonly remote: { readonly cluster: Cluster; readonly index: string },
  ) {
    super(indexTrees(section), settings, context, 'subject');
  }

  override async field(name: string | undefined): Promise<Field> {
    const local = await super.field(name);
    if (local.documents === 0) return local;
    let [documents, words] = [0, 0];
    for (const { field_statistics: statistics } of await this.#statistics(local, 'any')) {
      documents += statistics?.doc_count ?? 0;
      words += statistics?.sum_ttf ?? 0;
    }
    return documents < local.documents ? local : { ...local, documents, averageLength: words / documents };
  }

  override async documentFrequency(word: IndexedWord, field: Field): Promise<number> {
    const local = await super.documentFrequency(word, field);
    if (local === 0) return 0;
    const terms = (await this.#statistics(field, word.text)).flatMap((found) => Object.values(found.terms ?? {}));
    const remote = terms.reduce((sum, term) => sum + (term.doc_freq ?? 0), 0);
    return Math.min(Math.max(local, remote), field.documents);
  }

  async #statistics({ ids }: Field, word: string): Promise<FieldStatistics[]> {
    const { cluster, index } = this.remote;
    const all: FieldStatistics[] = [];
    for (const field of ids.map(wordsField)) {
      let found = this.#known.get(`${field} ${word}`);
      if (!found) {
        const body = { doc: { [field]: termOf(word) }, term_statistics: true };
        type Answer = { term_vectors?: Record<string, FieldStatistics | undefined> };
        const answer = await cluster.send<Answer>({ method: 'POST', path: `/${index}/_termvectors`, body });
        found = answer.term_vectors?.[field] ?? {};
        this.#known.set(`${field} ${word}`, found);
      }
      all.push(found);
    }
    return all;
  }
}
