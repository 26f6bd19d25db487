/** Tokens and certificates, from flags and files. No message here quotes a line of a file, since it may hold a token. */
import { UsageError } from '../../base/errors.js';
import { readTextFile } from '../../host/files.js';
import type { AccessOptions } from '../../server/access/access.js';
import { type Credential, ROLES } from '../../server/access/tokens.js';
import type { TlsOptions } from '../../server/http/listener.js';
import { isToken } from '../options/values.js';

export interface AccessFlags extends Pick<AccessOptions, 'token' | 'private' | 'readOnly' | 'publicUrl'> {
  readonly writeToken?: string;
  readonly readToken?: string;
  readonly accessFile?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly cors?: readonly string[];
}

export async function readAccessFlags(flags: AccessFlags): Promise<{ credentials: Credential[]; tls?: TlsOptions }> {
  const { accessFile, tlsCert, tlsKey } = flags;
  const credentials = credentialsInFlags(flags);
  if (accessFile) credentials.push(...parseAccessFile(await readTextFile(accessFile), accessFile));
  if (new Set(credentials.map(({ token }) => token)).size < credentials.length) {
    throw new UsageError('a token is given twice; each has one role and one name');
  }
  // Whoever hands out such a token believes that others cannot read.
  if (!flags.private && credentials.some(({ role }) => role === 'read')) {
    throw new UsageError('a token has the role read, but anyone may read; add --private to close anonymous reads');
  }
  if (!tlsCert || !tlsKey) return { credentials };
  return { credentials, tls: { cert: await readTextFile(tlsCert), key: await readTextFile(tlsKey) } };
}

function credentialsInFlags({ token, writeToken, readToken }: AccessFlags): Credential[] {
  const tokens = { read: readToken, write: writeToken, admin: token };
  return ROLES.flatMap((role) => (tokens[role] === undefined ? [] : [{ role, token: tokens[role] }]));
}

/** Each line is `ROLE TOKEN [NAME]`, a comment that starts with `#`, or empty. */
export function parseAccessFile(text: string, file: string): Credential[] {
  const credentials = text.split(/\r\n?|\n/).flatMap((line, position) => {
    const [first, token = '', ...name] = line.trim().split(/\s+/);
    if (first === '' || first.startsWith('#')) return [];
    const place = { file, line: position + 1 };
    const role = ROLES.find((candidate) => candidate === first);
    if (!role) throw new UsageError('a line is ROLE TOKEN [NAME], and the role is read, write or admin', { place });
    if (!isToken(token) || token.startsWith('#')) {
      throw new UsageError('a token of printable ASCII, not starting with #, must follow the role', { place });
    }
    return [{ role, token, name: name.join(' ') || undefined }];
  });
  // A server without tokens would trust every local request.
  if (credentials.length === 0) throw new UsageError('the file has no token', { place: { file } });
  return credentials;
}
