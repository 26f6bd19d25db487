import type { Endpoint } from '../endpoint.js';

type Call = <Result>(method: keyof Endpoint, ...args: unknown[]) => Promise<Result>;

export interface ThreadCalls {
  readonly read: Call;
  readonly write: Call;
  readonly close: () => Promise<void>;
}

/** Which calls go to a query thread, and which to the writer. */
export function endpointOver({ read, write, close }: ThreadCalls): Endpoint {
  return {
    query: (...args) => read('query', ...args),
    format: (...args) => read('format', ...args),
    events: (...args) => read('events', ...args),
    dump: (...args) => read('dump', ...args),
    getFile: (...args) => read('getFile', ...args),
    listFiles: (request) => read('listFiles', request),
    backup: (...args) => read('backup', ...args),
    verify: (...args) => read('verify', ...args),
    modelGraph: (request) => read('modelGraph', request),
    modelTrace: (...args) => read('modelTrace', ...args),
    settings: () => read('settings'),
    voidDescription: (...args) => read('voidDescription', ...args),
    counts: (...args) => read('counts', ...args),
    status: () => read('status'),
    prefixes: () => read('prefixes'),
    accounts: () => read('accounts'),
    tokenHolder: (tokenHash) => read('tokenHolder', tokenHash),
    changeAccounts: (change) => write('changeAccounts', change),
    changePrefixes: (request) => write('changePrefixes', request),
    update: (...args) => write('update', ...args),
    load: (...args) => write('load', ...args),
    loadCorpus: (...args) => write('loadCorpus', ...args),
    removeCorpus: () => write('removeCorpus'),
    putFile: (...args) => write('putFile', ...args),
    deleteFile: (...args) => write('deleteFile', ...args),
    clear: (...args) => write('clear', ...args),
    reindex: (...args) => write('reindex', ...args),
    model: () => read('model'),
    planModel: (...args) => read('planModel', ...args),
    setModel: (...args) => write('setModel', ...args),
    reloadModel: (...args) => write('reloadModel', ...args),
    close,
  };
}
