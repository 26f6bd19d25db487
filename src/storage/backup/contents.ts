/** A backup's first frame: JSON that lists the sections, and the trees whose leaves follow in that order. */
import { verifiedContent, withChecksum } from '../blocks/checksum.js';
import { FORMAT_VERSION } from '../root-record.js';
import type { Layout } from '../rows.js';
import type { Json, Sections } from '../section.js';
import type { FrameReader } from './frames.js';

export interface TreeEntry {
  readonly name: string;
  readonly layout: Layout;
  readonly size: number;
}

export interface BackupContents {
  readonly format: number;
  /** When its snapshot was taken, in ISO 8601. */
  readonly created: string;
  readonly sections: readonly { readonly name: string; readonly data: Json; readonly trees: readonly TreeEntry[] }[];
}

export function encodeContents(sections: Sections, created: Date): Uint8Array {
  const contents: BackupContents = {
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
