/** The keys of the one LMDB database: a letter for the kind of record, then a big-endian number or a name. */
import type { BlockId } from '../../blocks/node.js';

export const ROOT_KEY = Buffer.from('m:root');
export const VERSION_KEY = Buffer.from('m:version');
export const NEXT_ID_KEY = Buffer.from('m:next-id');
export const WRITER_KEY = Buffer.from('m:writer');

interface KeyRange {
  readonly start: Buffer;
  readonly end: Buffer;
}

function numberedKey(letter: string, number: number): Buffer {
  const key = Buffer.allocUnsafe(8);
  key.writeUInt32BE(Math.floor(number / 2 ** 32), 0);
  key.writeUInt32BE(number >>> 0, 4);
  key[0] = letter.charCodeAt(0); // a 53-bit number leaves the first byte free
  return key;
}

function keysStartingWith(prefix: string): KeyRange {
  return { start: Buffer.from(prefix), end: Buffer.concat([Buffer.from(prefix), Buffer.of(0xff)]) };
}

// Blocks sort last, so that new ones are appended and LMDB fills its pages.
export const blockKey = (id: BlockId): Buffer => numberedKey('z', id);
export const BLOCK_KEYS = keysStartingWith('z');

export function idInBlockKey(key: Uint8Array): BlockId {
  return key.reduce((id, byte, index) => (index === 0 ? 0 : id * 256 + byte), 0);
}

/** Lists the blocks that a commit replaced. */
export const replacedKey = (version: number): Buffer => numberedKey('r', version);
export const replacedKeysThrough = (version: number): KeyRange => ({
  start: replacedKey(0),
  end: replacedKey(version + 1),
});
export const REPLACED_KEYS = keysStartingWith('r');

/** Lists the blocks that a draft staged in one call. */
export const stagedKey = (draft: string, firstId: BlockId): Buffer => Buffer.from(`s:${draft}:${firstId}`);
export const stagedKeysOf = (draft: string): KeyRange => keysStartingWith(`s:${draft}:`);
export const STAGED_KEYS = keysStartingWith('s:');
