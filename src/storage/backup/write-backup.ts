import { concatBytes } from '../../base/bytes.js';
import type { Pending } from '../../base/maybe-promise.js';
import type { Backend } from '../backends/backend.js';
import { verifiedContent, withChecksum } from '../blocks/checksum.js';
import { damagedStore } from '../damage.js';
import { type Sections, treesOf } from '../section.js';
import { blockRuns } from '../tree/block-ids.js';
import { type BackupNotes, encodeContents } from './contents.js';
import { FIRST_LINE, HeadChain, NO_BODY } from './frames.js';

/** Few, since a leaf may be one very long literal. */
const LEAVES_PER_PIECE = 16;
const LEAVES_PER_REMOTE_PIECE = 64;

/** Only leaves are copied, so a backup has no block ids and suits any back end. A damaged block ends it with an error. */
export function writeBackup(
  backend: Backend,
  sections: Sections,
  pause: () => Pending,
  notes?: BackupNotes,
): AsyncGenerator<Uint8Array> {
  const contents = encodeContents(sections, new Date(), notes);
  const leavesPerPiece = backend.isRemote ? LEAVES_PER_REMOTE_PIECE : LEAVES_PER_PIECE;
  const heads = new HeadChain();
  const frameOf = (body: Uint8Array) => [heads.next(body), body];

  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield concatBytes([FIRST_LINE, ...frameOf(contents)]);
    for (const tree of treesOf(sections)) {
      for await (const { ids, height } of blockRuns(tree)) {
        for (let start = 0; height === 0 && start < ids.length; start += leavesPerPiece) {
          await pause();
          const leaves = await readLeaves(backend, ids.slice(start, start + leavesPerPiece));
          yield concatBytes(leaves.flatMap(frameOf));
        }
      }
    }
    yield concatBytes(frameOf(NO_BODY));
  }
  return pieces();
}

async function readLeaves(backend: Backend, ids: readonly number[]): Promise<Uint8Array[]> {
  return (await backend.readBlocks(ids)).map((block, index) => {
    if (!block) throw damagedStore(`block ${ids[index]} is missing`);
    // The stored checksum holds only together with the id.
    return withChecksum(verifiedContent(block, `block ${ids[index]}`, ids[index]));
  });
}
