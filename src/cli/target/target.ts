import type { DumpRequest, Endpoint, GraphSelection, QueryResponse, SparqlRequest } from '../../host/endpoint.js';
import type { UpdateResult } from '../../repository/writes/update.js';

/** What a location and a server have in common: a server's answer to a write need not say what it changed. */
export interface Target extends Pick<
  Endpoint,
  | 'query'
  | 'load'
  | 'loadCorpus'
  | 'removeCorpus'
  | 'putFile'
  | 'deleteFile'
  | 'listFiles'
  | 'reindex'
  | 'voidDescription'
  | 'backup'
  | 'verify'
  | 'planModel'
  | 'setModel'
  | 'prefixes'
  | 'changePrefixes'
> {
  update(request: SparqlRequest, signal?: AbortSignal): Promise<Partial<UpdateResult> & Pick<UpdateResult, 'warnings'>>;
  dump(request: DumpRequest): Promise<QueryResponse & { readonly isEmpty?: boolean }>;
  getFile(request: { readonly iri: string }): Promise<QueryResponse | undefined>;
  clear(request: GraphSelection): Promise<{ readonly removed?: number }>;
}
