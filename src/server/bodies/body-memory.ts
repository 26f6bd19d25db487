/** Bounds what the bodies of all requests in progress hold together, from their first byte to the end of their answer. */
import type { IncomingMessage } from 'node:http';
import type { Request } from 'express';
import type { Access } from '../access/access.js';

/** So much is always granted, so that large bodies never keep out small ones. */
const SMALL_BODY_BYTES = 64 * 1024;

interface Pool {
  bytes: number;
}

export class BodyMemory {
  /** Apart, so that those who may only read cannot keep out a write. */
  readonly #pools = { readers: { bytes: 0 }, writers: { bytes: 0 } };
  readonly #holders = new WeakMap<IncomingMessage, { readonly pool: Pool; bytes: number }>();

  constructor(
    private readonly limit: number,
    private readonly access: Access,
  ) {}

  /** Whether the request may hold this many bytes in all. One that is alone may, since waiting would not help it. */
  reserve(request: Request, bytes: number): boolean {
    if (bytes <= SMALL_BODY_BYTES) return true;
    // What it has sent may still be read after it has been released.
    if (request.socket.destroyed) return false;
    const holder = this.#holders.get(request) ?? { pool: this.#poolOf(request), bytes: 0 };
    if (bytes <= holder.bytes) return true;
    const othersBytes = holder.pool.bytes - holder.bytes;
    if (othersBytes > 0 && othersBytes + bytes > this.limit) return false;
    holder.pool.bytes = othersBytes + bytes;
    holder.bytes = bytes;
    this.#holders.set(request, holder);
    return true;
  }

  release(request: IncomingMessage): void {
    const holder = this.#holders.get(request);
    if (!holder) return;
    holder.pool.bytes -= holder.bytes;
    this.#holders.delete(request);
  }

  #poolOf(request: Request): Pool {
    return this.access.mayWrite(request) ? this.#pools.writers : this.#pools.readers;
  }
}
