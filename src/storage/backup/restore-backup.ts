import { UsageError } from '../../base/errors.js';
import type { Backend } from '../backends/backend.js';
import { decodeBlock } from '../blocks/block-codec.js';
import { isLeaf } from '../blocks/node.js';
import { faultOfLeaf } from '../check/check-tree.js';
import { concatRows, type Rows } from '../rows/rows.js';
import { Section, type Sections } from '../section.js';
import { Storage } from '../storage.js';
import { type BackupContents, readContents, type TreeEntry } from './contents.js';
import { FrameReader } from './frames.js';

/** Of packed leaves. Their rows take up to some thirty times as much. */
const BYTES_PER_STEP = 2 ** 20;
const CACHE_BYTES = 16 * 2 ** 20;

export interface BackupSource {
  readonly content: AsyncIterable<Uint8Array>;
  /** For errors. */
  readonly name?: string;
}

/** Fills an empty back end, in bounded memory and one commit. A backup that is at fault leaves it empty. It stays open. */
export async function restoreBackup(backend: Backend, { content, name }: BackupSource): Promise<BackupContents> {
  const storage = new Storage(backend, { cacheBytes: CACHE_BYTES });
  const frames = new FrameReader(content, name);
  const base = await storage.lease();
  const draft = storage.draft();
  try {
    if (base.version > 0) throw new UsageError('a backup can be restored only into an empty back end');
    await frames.readFirstLine();
    const contents = await readContents(frames);

    let sections: Sections = new Map();
    for (const { name, data, trees } of contents.sections) {
      const empty = new Section(storage.source, {}, data);
      sections = new Map(sections).set(name, empty);
      for (const entry of trees) {
        for await (const insert of rowsOfTree(entry, frames)) {
          const section = sections.get(name) ?? empty;
          const tree = await section.tree(entry.name, entry.layout).change({ insert });
          sections = await draft.spill(new Map(sections).set(name, section.withTrees({ [entry.name]: tree })));
        }
      }
    }
    await frames.readEnd();
    await storage.commit(base, sections, [draft]);
    return contents;
  } catch (error) {
    await draft.abandon();
    throw error;
  } finally {
    base.release();
    await frames.close();
  }
}

/** In steps of many leaves, which are then packed anew and so come out full. */
async function* rowsOfTree({ layout, size }: TreeEntry, frames: FrameReader): AsyncGenerator<Rows> {
  let previous: Rows | undefined;
  for (let left = size; left > 0;) {
    const leaves: Rows[] = [];
    for (let bytes = 0; bytes < BYTES_PER_STEP && left > 0;) {
      const body = await frames.readBody();
      const node = body.length > 0 ? decodeBlock(0, body) : undefined;
      if (!node || !isLeaf(node) || node.rows.size > left) throw frames.damage('does not match the list of contents');
      const fault = faultOfLeaf(layout, node.rows, previous);
      if (fault) throw frames.damage(fault);
      leaves.push((previous = node.rows));
      bytes += body.length;
      left -= node.rows.size;
    }
    yield concatRows(leaves);
  }
}
