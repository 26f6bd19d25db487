/** The index of one generation in OpenSearch, and the record of how far delivery to it has come. */
import type { Json } from '../../../storage/section.js';
import { type Cluster, describeFault } from './cluster.js';
import { INDEX_DEFINITION } from './documents.js';
import { randomName } from './random-names.js';

const PROGRESS_ID = 'progress';
const [BAD_REQUEST, NOT_FOUND, CONFLICT, SERVER_FAULT] = [400, 404, 409, 500];

export type Progress = {
  /** Searches see every change up to this one. */
  readonly reached: number;
  /** No later change has been sent. It is recorded before any document, so only one history gets into an index. */
  readonly claimed: number;
  readonly token?: number;
  /** The last outbox row that a delivery has sent, if that has not finished. */
  readonly position?: readonly number[];
  /** Only saves work: deliveries that overlap do no harm. */
  readonly isBusy?: boolean;
};

/** The record as it was read. It can be replaced only while nobody else has. */
export interface Marker {
  readonly index: string;
  readonly progress: Progress;
  readonly condition: string;
}

interface Written {
  readonly _index: string;
  readonly _seq_no: number;
  readonly _primary_term: number;
}

interface BulkAnswer {
  readonly items?: readonly { index: { status: number; error?: object } }[];
}

export class RemoteIndex {
  /** Given to an index only once it has its record. So one that has the alias and no record has been emptied. */
  readonly alias: string;

  constructor(
    readonly cluster: Cluster,
    generation: string,
  ) {
    this.alias = `${cluster.prefix}-${generation}`;
  }

  async marker(): Promise<Marker | undefined> {
    const path = `/${this.alias}/_doc/${PROGRESS_ID}`;
    type Found = Written & { _source: { progress: Progress } };
    const found = await this.cluster.attempt<Found>({ method: 'GET', path }, [NOT_FOUND]);
    return found && markerOf(found, found._source.progress);
  }

  /** Nothing if somebody else has changed the record meanwhile. */
  async advance({ index, condition }: Marker, progress: Progress): Promise<Marker | undefined> {
    const path = `/${index}/_doc/${PROGRESS_ID}?${condition}`;
    const written = await this.cluster.attempt<Written>({ method: 'PUT', path, body: { progress } }, [CONFLICT]);
    return written && markerOf(written, progress);
  }

  /** Makes an empty index, unless somebody else is quicker. An emptied one is no use: it remembers higher versions. */
  async create(): Promise<void> {
    const { cluster, alias } = this;
    const named = await cluster.attempt<object>({ method: 'GET', path: `/_alias/${alias}` }, [NOT_FOUND]);
    if (await this.marker()) return;
    for (const emptied of Object.keys(named ?? {})) await cluster.deleteIndex(emptied);

    const index = `${alias}-${randomName()}`;
    // If it is deleted meanwhile, a write by its own name would bring it back with OpenSearch's default analyzer.
    const draft = `${index}-draft`;
    await cluster.send({ method: 'PUT', path: `/${index}`, body: { ...INDEX_DEFINITION, aliases: { [draft]: {} } } });
    const progress: Progress = { reached: 0, claimed: 0 };
    const path = `/${draft}/_doc/${PROGRESS_ID}?require_alias=true`;
    if (!(await cluster.attempt({ method: 'PUT', path, body: { progress } }, [NOT_FOUND]))) return;
    // An alias can have one index to write to, so of two rivals the second fails.
    const actions = [{ remove: { index, alias: draft } }, { add: { index, alias, is_write_index: true } }];
    const request = { method: 'POST', path: '/_aliases', body: { actions } } as const;
    if (!(await cluster.attempt(request, [BAD_REQUEST, NOT_FOUND, SERVER_FAULT]))) await cluster.deleteIndex(index);
  }

  /** `lines` are those of the bulk API. A document that is there in this version or a later one stays as it is. */
  async write({ index }: Marker, lines: readonly string[]): Promise<void> {
    const path = `/${index}/_bulk?filter_path=items.*.status,items.*.error`;
    const { items = [] } = await this.cluster.send<BulkAnswer>({ method: 'POST', path, lines });
    const failed = items.find((item) => item.index.error && item.index.status !== CONFLICT);
    if (failed) throw this.cluster.unavailable(`refuses a document: ${describeFault(failed.index.error)}`);
  }

  async refresh({ index }: Marker): Promise<void> {
    const path = `/${index}/_refresh`;
    const answer = await this.cluster.attempt<{ _shards: { failed: number } }>({ method: 'POST', path }, [NOT_FOUND]);
    if (answer?._shards.failed) throw this.cluster.unavailable(`could not refresh every shard of ${index}`);
  }

  async dropTombstones(olderThan: string): Promise<void> {
    const body: Json = { query: { range: { removedAt: { lt: `now-${olderThan}` } } } };
    const path = `/${this.alias}/_delete_by_query?conflicts=proceed&max_docs=100000`;
    await this.cluster.attempt({ method: 'POST', path, body }, [NOT_FOUND]);
  }
}

function markerOf(written: Written, progress: Progress): Marker {
  const condition = `if_seq_no=${written._seq_no}&if_primary_term=${written._primary_term}`;
  return { index: written._index, progress, condition };
}
