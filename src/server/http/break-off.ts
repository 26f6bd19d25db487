/** Ends an answer that has begun in such a way that nobody takes it for whole. */
import type { ServerResponse } from 'node:http';

/**
 * Some clients and proxies pass over a broken connection, so the text is spoilt as well. CSV and TSV have no end
 * that could be missing, but no format reads a quotation that is never closed.
 */
export function breakOffWithNotice(response: ServerResponse, cause: string): void {
  if (response.destroyed || response.writableEnded || response.req.method === 'HEAD') return breakOff(response);
  const notice = `\n"ERROR: this answer is incomplete: ${cause.replaceAll('"', "'")}\n`;
  response.write(notice, () => breakOff(response));
}

/** HTTP/1.1 misses its last chunk. HTTP/1.0 takes an orderly close for the end, so there the connection is reset. */
export function breakOff(response: ServerResponse): void {
  const { socket, headersSent, chunkedEncoding } = response;
  // TLS cannot be reset, but its end is missed in the same way as a last chunk.
  const canReset = socket && !socket.destroyed && !('encrypted' in socket);
  if (headersSent && !chunkedEncoding && canReset) socket.resetAndDestroy();
  response.destroy();
}
