/** The engine whose postings are in OpenSearch. The store keeps what to send there, and stays the truth. */
import { UsageError } from '../../../base/errors.js';
import type { IndexNode, Surroundings } from '../../../model/node-kind.js';
import type { RowsMapping } from '../../../storage/check/fingerprint.js';
import { rowsOf, sliceRows } from '../../../storage/rows/rows.js';
import type { Section } from '../../../storage/section.js';
import type { EngineSettings, SearchContext, TextEngine, TextSearcher } from '../text-engine.js';
import type { TextIndex, TextSettings } from '../text-settings.js';
import { IndexLink } from './index-link.js';
import { OpenSearcher } from './open-searcher.js';
import { Outbox } from './outbox.js';
import { recordChange } from './record-change.js';

/** Each node has one of its own. */
export class OpenSearchEngine implements TextEngine {
  readonly format: string;
  readonly apply = recordChange;
  #link: IndexLink | undefined;

  constructor(readonly url: string) {
    this.format = `opensearch 1 ${url}`;
  }

  static of({ settings }: IndexNode): OpenSearchEngine | undefined {
    const engine = (settings as Partial<TextSettings> | undefined)?.engine;
    return engine instanceof OpenSearchEngine ? engine : undefined;
  }

  get link(): IndexLink {
    if (!this.#link) throw new UsageError('mdlc:openSearchEngine works only in a repository');
    return this.#link;
  }

  attach(node: IndexNode, surroundings: Surroundings): void {
    this.#link ??= new IndexLink(this.url, node as TextIndex, surroundings);
  }

  countStatements(section: Section): number {
    return new Outbox(section).trees.statements.size;
  }

  /** The numbers of changes depend on the order of writes. */
  comparableRows(): Promise<Record<string, RowsMapping>> {
    const none: RowsMapping = (rows) => sliceRows(rows, 0, 0);
    return Promise.resolve({ documents: ({ columns }) => rowsOf(columns.slice(0, 2)), outbox: none, history: none });
  }

  open(settings: EngineSettings, section: Section, context: SearchContext): TextSearcher {
    return new OpenSearcher(this.link, new Outbox(section), settings, context);
  }
}
