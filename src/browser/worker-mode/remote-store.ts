/** The page's side of what a repository and a transaction have in common. */
import type * as RdfJs from '@rdfjs/types';
import type { Quad } from '../../rdf/terms.js';
import { graphToDelete, type QuadStore } from '../../repository/quad-store.js';
import { type AddOptions, type ChangeResult, inBatches, type Quads } from '../../repository/quads/change-quads.js';
import { quadStream, StreamReader, writeEvents } from '../../repository/quads/quad-stream.js';
import type { Connection } from './connection.js';
import { remoteDump, remoteResult } from './remote-results.js';
import { SERVICE } from './worker-service.js';

export type RemoteStore = Pick<QuadStore, keyof QuadStore>;

const PLAIN_METHODS = ['update', 'load', 'clear', 'deleteMatches', 'has', 'countQuads', 'size', 'node'] as const;

/** Methods whose arguments and results need nothing but the codec. */
export function forwarded<Target, Name extends keyof Target & string>(
  connection: Connection,
  target: number,
  names: readonly Name[],
): Pick<Target, Name> {
  const methods = names.map((name) => [name, (...args: unknown[]) => connection.call(target, name, ...args)]);
  return Object.fromEntries(methods) as Pick<Target, Name>;
}

export function remoteStore(connection: Connection, target: number): RemoteStore {
  async function change(method: 'add' | 'delete', quads: Quads, options?: AddOptions): Promise<ChangeResult> {
    const batches = batchesOf(quads);
    if (!batches) return connection.call(target, method, quads, options);
    try {
      return await connection.call(SERVICE, 'changeInBatches', target, method, batches, options);
    } finally {
      if (batches instanceof StreamReader) batches.close();
    }
  }

  const store: RemoteStore = {
    ...forwarded<QuadStore, (typeof PLAIN_METHODS)[number]>(connection, target, PLAIN_METHODS),
    query: async (text, options = {}) =>
      remoteResult(connection, await connection.call(target, 'query', text, options), options),
    dump: async (options) => remoteDump(connection, await connection.call(target, 'dump', options)),
    match: (...args) =>
      quadStream(() => connection.call<AsyncIterator<Quad[]>>(target, 'match', ...args), args[4]?.signal),
    add: (quads, options) => change('add', quads, options),
    delete: (quads, options) => change('delete', quads, options),
    import: (stream) => writeEvents(store.add(stream)),
    remove: (stream) => writeEvents(store.delete(stream)),
    removeMatches: (...pattern) => writeEvents(store.deleteMatches(...pattern)),
    deleteGraph: (graph) => store.removeMatches(null, null, null, graphToDelete(graph)),
  };
  return store;
}

/** Nothing for quads that are all at hand. Others would each take a message. */
function batchesOf(quads: Quads): AsyncIterable<RdfJs.BaseQuad[]> | undefined {
  if (typeof quads !== 'object' || quads === null || Array.isArray(quads)) return undefined;
  if ('on' in quads) return new StreamReader(quads);
  return Symbol.iterator in quads || Symbol.asyncIterator in quads ? inBatches(quads) : undefined;
}
