/** What the console asks a server before its first prompt. */
import { isUserToken } from '../../host/users/user-tokens.js';
import { BUILT_IN_PREFIXES, type Prefixes } from '../../rdf/prefixes.js';
import type { Rights } from '../../server/access/access.js';
import { repositoryAt, rootOf } from '../client/server-address.js';
import { jsonIn, senderFor } from '../client/server-request.js';
import { type TargetFlags, tokenIn, withTarget } from '../target/with-target.js';

const PROBE_MILLISECONDS = 5000;

export function storedPrefixes(flags: TargetFlags): Promise<Prefixes> {
  return withTarget(flags, { readOnly: true }, (target) => target.prefixes());
}

/** Decides which formats are asked for. The standard ones work with Trimaran too, so any doubt means no. */
export function isTrimaranAt(flags: TargetFlags): Promise<boolean> {
  const prefixes = storedPrefixes({ ...flags, signal: AbortSignal.timeout(PROBE_MILLISECONDS) });
  return prefixes.then((list) => list.pathSearch === BUILT_IN_PREFIXES.pathSearch).catch(() => false);
}

/** The own repository of a user who has named none, and may not read the default one. */
export async function onlyHomeOf(flags: TargetFlags): Promise<string | undefined> {
  if (!flags.endpoint || repositoryAt(flags.endpoint) !== undefined) return undefined;
  const token = await tokenIn(flags);
  if (!isUserToken(token)) return undefined;
  const send = senderFor({ token, signal: AbortSignal.timeout(PROBE_MILLISECONDS) });
  // The first statement will tell what is wrong with the server or the token.
  const answer = send(new URL('access', rootOf(flags.endpoint)), { method: 'GET' }).then(jsonIn);
  const rights = (await answer.catch(() => undefined)) as Partial<Rights> | undefined;
  return rights?.isUser && !rights.may?.read ? rights.name : undefined;
}
