/** A backup's first frame: JSON that lists the sections, and the trees whose leaves follow in that order. */
import { verifiedContent, withChecksum } from '../blocks/checksum.js';
import { FORMAT_VERSION } from '../root-record.js';
import type { Layout } from '../rows/rows.js';
import type { Json, Sections } from '../section.js';
import type { FrameReader } from './frames.js';

export interface TreeEntry {
  readonly name: string;
  readonly layout: Layout;
  readonly size: number;
}

/** What a backup says of its store that the store itself does not know. */
export interface BackupNotes {
  /** It was a user's repository, which a restore must not open to others. */
  readonly isPrivate?: boolean;
}

export interface BackupContents extends BackupNotes {
  readonly format: number;
  /** When its snapshot was taken, in ISO 8601. */
  readonly created: string;
  readonly sections: readonly { readonly name: string; readonly data: Json; readonly trees: readonly TreeEntry[] }[];
}

export function encodeContents(sections: Sections, created: Date, notes?: BackupNotes): Uint8Array {
  const contents: BackupContents = {
    ...notes,
    format: FORMAT_VERSION,
    created: created.toISOString(),
    sections: [...sections].map(([name, { data, trees }]) => ({
      name,
      data,
      trees: Object.entries(trees).map(([name, { layout, size }]) => ({ name, layout, size })),
    })),
  };
  return withChecksum(new TextEncoder().encode(JSON.stringify(contents)));
}

export async function readContents(frames: FrameReader): Promise<BackupContents> {
  const contents = parseContents(await frames.readBody());
  if (typeof contents?.format !== 'number') throw frames.damage('is no list of contents');
  if (contents.format === FORMAT_VERSION) return contents;
  throw frames.refusal(
    `the backup has format ${contents.format}, but this version of Trimaran reads format ${FORMAT_VERSION}; upgrade Trimaran`,
  );
}

function parseContents(body: Uint8Array): BackupContents | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(verifiedContent(body, 'a backup'))) as BackupContents;
  } catch {
    return undefined;
  }
}
