/** A section that holds one text. In a tree, the text is not written again with every commit. */
import { type Layout, rowsOf } from '../storage/rows/rows.js';
import type { Section } from '../storage/section.js';
import type { Snapshot } from '../store/snapshot.js';

const TEXT_LAYOUT: Layout = { keyColumns: 1, text: 'value' };

export async function textIn(section: Section): Promise<string | undefined> {
  const tree = section.tree('text', TEXT_LAYOUT);
  if (tree.size === 0) return undefined;
  const { rows } = await tree.locate(0);
  return rows.texts?.[0] ?? '';
}

export async function sectionWithText(snapshot: Snapshot, text: string): Promise<Section> {
  const empty = snapshot.emptySection();
  const insert = rowsOf([Uint32Array.of(0)], [text]);
  return empty.withTrees({ text: await empty.tree('text', TEXT_LAYOUT).change({ insert }) });
}
