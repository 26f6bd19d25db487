/** Every block and record ends in a 32-bit checksum, so that damage is named instead of read as data. */
import { damagedStore } from '../damage.js';

const CHECKSUM_BYTES = 4;

export function withChecksum(content: Uint8Array): Uint8Array {
  const sealed = new Uint8Array(content.length + CHECKSUM_BYTES);
  sealed.set(content);
  const view = new DataView(sealed.buffer);
  view.setInt32(content.length, checksum(view, content.length), true);
  return sealed;
}

/** Unchecked, so only for bytes that have not left memory. */
export function contentOf(sealed: Uint8Array): Uint8Array {
  return sealed.subarray(0, sealed.length - CHECKSUM_BYTES);
}

/**
 * Makes the checksum hold only at this address, so that whole bytes in the wrong place count as damage too.
 * It changes `sealed`. Doing it again undoes it, as for a block that leaves the store.
 */
export function bindToAddress(sealed: Uint8Array, address: number): Uint8Array {
  const view = new DataView(sealed.buffer, sealed.byteOffset, sealed.length);
  const offset = sealed.length - CHECKSUM_BYTES;
  view.setInt32(offset, view.getInt32(offset, true) ^ addressBits(address), true);
  return sealed;
}

/** An address for what is stored under a key and not a number. */
export function addressOf(key: Uint8Array): number {
  return key.reduce(mix, key.length) >>> 0;
}

export function verifiedContent(sealed: Uint8Array, description: string, address = 0): Uint8Array {
  const length = sealed.length - CHECKSUM_BYTES;
  const view = new DataView(sealed.buffer, sealed.byteOffset, sealed.length);
  if (length < 0 || view.getInt32(length, true) !== (checksum(view, length) ^ addressBits(address))) {
    throw damagedStore(`${description} fails its checksum`);
  }
  return new Uint8Array(sealed.buffer, sealed.byteOffset, length);
}

function addressBits(address: number): number {
  return address ^ mix(0, Math.floor(address / 2 ** 32));
}

function checksum(view: DataView, length: number): number {
  let hash = ~length;
  let offset = 0;
  for (; offset + 4 <= length; offset += 4) hash = mix(hash, view.getInt32(offset, true));
  for (; offset < length; offset++) hash = mix(hash, view.getUint8(offset));
  return hash;
}

/** Each step can be undone, so damage within one word always changes the result. */
function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}
