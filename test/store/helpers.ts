import { onTestFinished } from 'vitest';
import { DEFAULT_GRAPH, literal, namedNode, quad } from '../../src/rdf/terms.js';
import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';
import { treesOf } from '../../src/storage/section.js';
import { replacedBlocks } from '../../src/storage/tree/tree-diff.js';
import { Store } from '../../src/store/store.js';
import { TINY_LIMITS } from '../support/backends.js';

/** Trees of several levels and frequent spills, and nothing kept in the cache. */
export const SMALL = { nodeLimits: { ...TINY_LIMITS, heldLeaves: 3 }, quadsPerStep: 20, cacheBytes: 0 };

/** On disk, every few new leaves cost a flush, so these leaves are larger. */
export const SMALL_ON_DISK = { ...SMALL, nodeLimits: { leafBytes: 256, leafRows: 32, children: 8, heldLeaves: 3 } };

export function openStore(backend = new MemoryBackend(), options = SMALL) {
  const store = new Store(backend, options);
  onTestFinished(() => store.close());
  return store;
}

/** From a line such as `s p o` or `s p o g`. */
export function quadOf(line) {
  const [subject, predicate, object, graph] = line.split(' ');
  return quad(namedNode(subject), namedNode(predicate), literal(object), graph ? namedNode(graph) : DEFAULT_GRAPH);
}

export function numberedLines(count, start = 0) {
  return Array.from({ length: count }, (_, offset) => `s${start + offset} p o${start + offset}`).sort();
}

/** One batch for each line, so that a long list takes several steps. */
export function insertLines(transaction, lines) {
  return transaction.insertQuads(lines.map((line) => [quadOf(line)]));
}

export function insert(store, lines) {
  return store.write((transaction) => insertLines(transaction, lines));
}

export async function linesOf(snapshot, quads) {
  const columns = await Promise.all(quads.columns.map((column) => snapshot.dictionary.termsOf(column)));
  return Array.from({ length: quads.size }, (_, row) => columns.flatMap((terms) => terms[row]?.value ?? []).join(' '));
}

export async function linesIn(snapshot, pattern) {
  const lines = [];
  for await (const quads of snapshot.quads.match(pattern)) lines.push(...(await linesOf(snapshot, quads)));
  return lines.sort();
}

/** How many blocks the latest version needs. A back end that has more when nothing is being read has leaked them. */
export function countReachedBlocks(store) {
  return store.read(async (snapshot) => {
    const reached = await replacedBlocks(snapshot.emptySection().source, treesOf(snapshot.sections), []);
    return reached.length;
  });
}
