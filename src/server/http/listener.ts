import { createServer as createHttpServer, type Server, type ServerOptions } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { messageOf, UsageError } from '../../base/errors.js';

/** A connection in its handshake cannot be closed by the server, so this also bounds how long one delays a stop. */
const HANDSHAKE_MILLISECONDS = 8000;

/** Both as PEM text. */
export interface TlsOptions {
  /** The server's certificate, and then those of its chain. */
  readonly cert: string;
  readonly key: string;
}

/** Speaks HTTPS if it is given a certificate, and else HTTP. */
export function createListener(tls: TlsOptions | undefined, options: ServerOptions): Server {
  if (!tls) return createHttpServer(options);
  // Node takes an empty text for none, and would then fail every handshake.
  if (!tls.cert.trim() || !tls.key.trim()) throw new UsageError('the file of the certificate or of the key is empty');
  try {
    return createHttpsServer({ ...options, ...tls, handshakeTimeout: HANDSHAKE_MILLISECONDS });
  } catch (cause) {
    const problem = `HTTPS needs a certificate and its own unencrypted key, both as PEM: ${messageOf(cause)}`;
    throw new UsageError(problem, { cause });
  }
}
