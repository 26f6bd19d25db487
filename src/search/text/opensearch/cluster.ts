/** One OpenSearch cluster as one store sees it, for one piece of work. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Deadline } from '../../../base/deadline.js';
import { QueryError, UnavailableError, UsageError } from '../../../base/errors.js';
import type { EngineAccess, EngineRequest, RemoteAccess } from '../../../sparql/remote/remote-access.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { CREDENTIAL_VARIABLES } from '../node/engine-address.js';

export const OWNER_SECTION = 'opensearch';

export type Owner = {
  /** Random. With the store's place, it names all the store's indexes. */
  readonly id: string;
  /** The clusters in which it may have some. */
  readonly urls: readonly string[];
};

interface Fault {
  readonly type?: string;
  readonly reason?: string;
  readonly root_cause?: readonly Fault[];
  readonly caused_by?: Fault;
}

export function ownerIn(snapshot: Snapshot): Owner | undefined {
  return (snapshot.section(OWNER_SECTION).data as Owner | null) ?? undefined;
}

/** Throws a `UsageError` unless the operator has allowed this address. */
export function accessTo(url: string, remote: RemoteAccess): EngineAccess {
  if (!remote.searchEngine) throw new UsageError('mdlc:openSearchEngine needs Node, and is not available here');
  return remote.searchEngine(url);
}

export class Cluster {
  /** What the names of this store's indexes start with. A copy in another place has other names. */
  readonly prefix: string;
  readonly #access: EngineAccess;

  constructor(
    readonly url: string,
    remote: RemoteAccess,
    snapshot: Snapshot,
    readonly deadline: Deadline,
  ) {
    this.#access = accessTo(url, remote);
    const owner = ownerIn(snapshot);
    if (!owner) throw this.unavailable('has no index of this store yet; open the store for writing once');
    this.prefix = `trimaran-${bytesToHex(sha256(utf8ToBytes(`${owner.id} ${this.#access.storePlace()}`))).slice(0, 16)}`;
  }

  async send<Body>(request: EngineRequest): Promise<Body> {
    return (await this.attempt<Body>(request, [])) as Body;
  }

  /** Nothing if the answer has one of these statuses. */
  async attempt<Body>(
    request: EngineRequest,
    expected: readonly number[],
    deadline = this.deadline,
  ): Promise<Body | undefined> {
    const { status, body } = await this.#access.send(request, deadline);
    if (status < 300 && typeof body !== 'object')
      throw this.unavailable('answers with no JSON; is something else there?');
    if (status < 300) return body as Body;
    if (expected.includes(status)) return undefined;
    if (status === 401 || status === 403)
      throw this.unavailable(`refuses access, with status ${status}; check ${CREDENTIAL_VARIABLES}`);
    const fault = describeFault((body as { error?: Fault } | undefined)?.error);
    const isQueryFault = status === 400 || /too_many_(nested_)?clauses|too_complex/.test(fault);
    if (isQueryFault && request.path === '/_search') throw new QueryError(`OpenSearch refuses the search: ${fault}`);
    throw this.unavailable(`answers with status ${status}: ${fault}`);
  }

  /** Missing ones are passed over. */
  async deleteIndex(name: string): Promise<void> {
    await this.attempt({ method: 'DELETE', path: `/${name}` }, [404]);
  }

  unavailable(problem: string): UnavailableError {
    return new UnavailableError(`OpenSearch at ${this.url} ${problem}`);
  }
}

export function describeFault(error: Fault | undefined): string {
  let fault = error?.root_cause?.at(0) ?? error;
  while (fault?.caused_by) fault = fault.caused_by;
  return fault?.type === undefined ? 'no reason is given' : `${fault.type}: ${fault.reason ?? ''}`.slice(0, 500);
}
