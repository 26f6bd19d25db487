/** The root record: checksummed JSON that names the top block of every tree. */
import { StorageError } from '../base/errors.js';
import { verifiedContent, withChecksum } from './blocks/checksum.js';
import type { NodeSource } from './blocks/node-source.js';
import type { BlockId } from './blocks/node.js';
import type { Layout } from './rows/rows.js';
import { type Json, Section, type Sections } from './section.js';
import { Tree } from './tree/tree.js';

/**
 * Covers the records, the blocks, the term keys and their hash, and the core trees' layouts.
 * In every format the root stays checksummed JSON with `format`, so that any version can tell what it cannot read.
 */
export const FORMAT_VERSION = 1;

interface TreeRecord {
  readonly layout: Layout;
  readonly root?: BlockId;
  readonly height: number;
  readonly size: number;
}

interface RootRecord {
  readonly format: number;
  readonly sections: readonly { name: string; trees: Record<string, TreeRecord>; data: Json }[];
}

export function encodeRoot(sections: Sections): Uint8Array {
  const record: RootRecord = {
    format: FORMAT_VERSION,
    sections: [...sections].map(([name, { trees, data }]) => ({ name, trees: mapValues(trees, recordOf), data })),
  };
  return withChecksum(new TextEncoder().encode(JSON.stringify(record)));
}

/** Throws unless the record is whole and of this format. */
export function checkedRoot(bytes: Uint8Array): RootRecord {
  const record = JSON.parse(new TextDecoder().decode(verifiedContent(bytes, 'its root record'))) as RootRecord;
  if (record.format === FORMAT_VERSION) return record;
  throw new StorageError(
    `the store has format ${record.format}, but this version of Trimaran reads format ${FORMAT_VERSION}; upgrade Trimaran`,
  );
}

export function decodeRoot(bytes: Uint8Array, source: NodeSource): Sections {
  const record = checkedRoot(bytes);
  const treeOf = ({ layout, root, height, size }: TreeRecord) => new Tree(source, layout, root, height, size);
  return new Map(
    record.sections.map(({ name, trees, data }) => [name, new Section(source, mapValues(trees, treeOf), data)]),
  );
}

function recordOf({ layout, root, height, size }: Tree): TreeRecord {
  if (typeof root === 'object') throw new Error('a root record can name only trees that have been saved');
  return { layout, root, height, size };
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}
