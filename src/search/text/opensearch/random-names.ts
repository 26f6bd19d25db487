import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';

/** Fit for the name of an index. */
export function randomName(): string {
  return bytesToHex(randomBytes(6));
}

export function randomToken(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}
