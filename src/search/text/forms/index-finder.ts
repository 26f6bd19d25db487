import { chooseIndex, describeMissingIndex } from '../../../model/index-choice.js';
import type { IndexChoice } from '../../../model/node-kind.js';
import type { Pattern } from '../../../sparql/algebra/algebra.js';
import { queryFeatures } from '../../query-features.js';
import type { TextIndex, TextSettings } from '../text-settings.js';

/** Chooses the index for each search of one query. */
export class IndexFinder {
  #reached: readonly TextIndex[] | undefined;

  constructor(
    private readonly indexes: IndexChoice<TextSettings>,
    readonly query: Pattern,
    readonly warn: (message: string) => void,
  ) {}

  /** Those whose filters let the query through. */
  get reached(): readonly TextIndex[] {
    this.#reached ??= this.indexes.reachedBy({ ...queryFeatures(this.query), hasTextSearch: true });
    return this.#reached;
  }

  /** Warns if there is none. `idProperty` is how the form of search names an index. */
  find(id: string | undefined, idProperty: string): TextIndex | undefined {
    const index = chooseIndex(this.reached, id);
    if (!index) this.warn(describeMissingIndex(this.indexes.all, id, 'text index', idProperty));
    return index;
  }

  /** For a form of search that has no way to name an index. Warns if there is none. */
  findUnnamed(form: string): TextIndex | undefined {
    const index = chooseIndex(this.reached, undefined);
    if (index) return index;
    const { all } = this.indexes;
    const advice =
      all.length === 0 || chooseIndex(all, undefined) ? '' : ` in a search:matches, since ${form} cannot name an index`;
    this.warn(describeMissingIndex(all, undefined) + advice);
    return undefined;
  }
}
