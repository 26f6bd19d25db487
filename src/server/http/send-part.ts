import { MessageChannel } from 'node:worker_threads';
import type { Response } from 'express';

/** A buffer that is moved to a closed port is freed at once. */
const { port1: nowhere } = new MessageChannel();
nowhere.close();

/**
 * Like `write`, but frees the bytes once they are sent. Left to the garbage collector, each part of a long answer would
 * take fresh pages from the system, and every 64 MB would cost a pass over the heap.
 */
export function sendPart(response: Response, bytes: Uint8Array): boolean {
  const { buffer } = bytes;
  // Middleware that has put its own `write` in place may keep what it is given.
  const isOurs =
    !Object.hasOwn(response, 'write') && buffer instanceof ArrayBuffer && buffer.byteLength === bytes.length;
  if (!isOurs) return response.write(bytes);
  return response.write(bytes, (error) => {
    if (!error) nowhere.postMessage(undefined, [buffer]);
  });
}
