/**
 * qEndpoint's HDT file is its data as of the last merge. Additions since then are in two of RDF4J's native stores, and
 * deletions are bitmaps beside the file. Neither is read here: the only question is whether there surely are none.
 */
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { concatBytes, startsWithBytes } from '../../../base/bytes.js';
import { fileChunks, unreadable } from '../../../host/files.js';

export const HDT_FOLDER = 'hdt-store';
export const NATIVE_FOLDER = 'native-store';

/** It is there from the start of a merge to its end. */
const MERGE_MARKER = 'previous_merge';
const DELETION_BITMAP = /^triples-delete.*\.arr$/;
/** A bitmap starts with its length. */
const BITMAP_HEADER_BYTES = 8;

/** A B-tree of statements. Its header is `btf`, version 1, two sizes, and the root's number, which is 0 if it is empty. */
const STATEMENT_TREE = /^triples-[spoc]{4}\.dat$/;
const TREE_SIGNATURE = 'btf\x01';
const [ROOT_START, ROOT_END] = [12, 16];

/** What a native store keeps beside its trees. Terms stay there after their statements have gone. */
const BESIDE_TREES =
  /^(values\.(dat|id|hash)|(namespaces|contexts|txncache\w*)\.dat|triples-[spoc]{4}\.alloc|triples\.prop|nativerdf\.ver|txn-status|lock)$/;
/** These say which store is in use, and what was deleted during a merge. They count only while its marker is there. */
const MERGE_NOTES = /^(which_store\.check|tempTriples\.nt)$/;
/** Most models put their text indexes here too. Only a folder with a list of segments is one. */
const LUCENE_SEGMENTS = /^(pending_)?segments_[\da-z]+$/;
const BESIDE_SEGMENTS = /^(_[\da-z]+(_[\w-]+)?\.\w+|write\.lock)$/;

/** A line for each file that holds changes, or may. */
export async function unmergedChanges(directory: string): Promise<string[]> {
  const findings: string[] = [];
  for (const name of await namesIn(join(directory, HDT_FOLDER))) {
    const file = join(directory, HDT_FOLDER, name);
    if (name === MERGE_MARKER) findings.push(`${file} shows that a merge is not finished`);
    else if (DELETION_BITMAP.test(name) && (await hasSetBit(file))) findings.push(`${file} marks triples as deleted`);
  }
  return [...findings, ...(await changesIn(join(directory, NATIVE_FOLDER)))];
}

async function changesIn(folder: string): Promise<string[]> {
  const names = await namesIn(folder);
  const trees = names.filter((name) => STATEMENT_TREE.test(name));
  for (const tree of trees) {
    const finding = await describeTree(join(folder, tree));
    if (finding) return [finding];
  }

  const harmless = [MERGE_NOTES];
  if (trees.length > 0) harmless.push(STATEMENT_TREE, BESIDE_TREES);
  if (names.some((name) => LUCENE_SEGMENTS.test(name))) harmless.push(LUCENE_SEGMENTS, BESIDE_SEGMENTS);

  const findings: string[] = [];
  for (const name of names) {
    if (harmless.some((pattern) => pattern.test(name))) continue;
    const path = join(folder, name);
    const stats = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
    if (stats.isDirectory()) findings.push(...(await changesIn(path)));
    else if (stats.size > 0) findings.push(`${path} may hold triples`);
  }
  return findings;
}

/** Nothing if it is empty. */
async function describeTree(file: string): Promise<string | undefined> {
  let header = new Uint8Array();
  for await (const chunk of fileChunks(file)) {
    header = concatBytes([header, chunk]);
    if (header.length >= ROOT_END) break;
  }
  if (header.length < ROOT_END || !startsWithBytes(header, TREE_SIGNATURE)) return `${file} may hold triples`;
  return header.subarray(ROOT_START, ROOT_END).some(Boolean) ? `${file} holds triples` : undefined;
}

async function hasSetBit(file: string): Promise<boolean> {
  let offset = 0;
  for await (const chunk of fileChunks(file)) {
    if (chunk.subarray(Math.max(0, BITMAP_HEADER_BYTES - offset)).some(Boolean)) return true;
    offset += chunk.length;
  }
  return false;
}

/** A folder that is missing holds nothing, but one that cannot be read may. */
async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).sort();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw unreadable(folder, error);
  }
}
