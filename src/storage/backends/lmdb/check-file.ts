/**
 * LMDB trusts the file that it maps, so a cut or a wrong offset ends the process with a signal.
 * This reads its pages by plain reads first. The layout is that of `mdb.c` on 64-bit little-endian machines.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { endianness } from 'node:os';
import type { StorageError } from '../../../base/errors.js';
import { damagedStore } from '../../damage.js';

export const PAGE_BYTES = 4096;
/** Walking so many pages takes some 10 ms, which every opening can afford. */
const MOST_PAGES_ALWAYS_WALKED = 2048;
const KNOWS_LAYOUT = endianness() === 'LE' && !['arm', 'ia32', 'mipsel'].includes(process.arch);

const MAGIC = 0xbeefc0de;
export const HEADER_PAGES = 2;
/** Offsets within a page, a header page, the record of a tree in that, and a node. */
const PAGE = { number: 0, transaction: 8, kind: 18, offsetsBytes: 20, nodesStart: 22, body: 24 };
const HEADER = { magic: 24, pageBytes: 48, freeTree: 48, mainTree: 96, lastPage: 144, transaction: 152, end: 160 };
const TREE = { flags: 4, depth: 6, branchPages: 8, leafPages: 16, entries: 32, root: 40 };
const NODE = { size: 0, flags: 4, keyBytes: 6, key: 8 };
const [BRANCH, LEAF] = [1, 2];
/** A node with this flag holds the number of its value's first page, a transaction, and a count of pages. */
const LARGE_VALUE = 1;
const LARGE_VALUE_BYTES = 24;

interface TreeRecord {
  readonly depth: number;
  readonly pages: number;
  readonly entries: number;
  readonly root: number;
}

/** The header page that is in force. */
interface Header {
  readonly lastPage: number;
  readonly transaction: number;
  readonly trees: readonly TreeRecord[];
}

/** Throws if the file is cut short or its structure is damaged. Without `everyPage`, a large file gets only a glance. */
export function checkFile(path: string, { everyPage = false } = {}): void {
  if (!KNOWS_LAYOUT) return;
  const descriptor = openSync(path, 'r');
  try {
    const start = readPages(descriptor, 0, HEADER_PAGES);
    try {
      new FileCheck(path, descriptor, start).run(everyPage);
    } catch (error) {
      // After a commit, a writer in another process may reuse the pages that we were walking.
      if (readPages(descriptor, 0, HEADER_PAGES).equals(start)) throw error;
    }
  } finally {
    closeSync(descriptor);
  }
}

class FileCheck {
  readonly #bytes: number;
  readonly #header: Header;
  readonly #walked = new Set<number>();

  constructor(
    private readonly path: string,
    private readonly descriptor: number,
    start: Buffer,
  ) {
    this.#bytes = fstatSync(descriptor).size;
    this.#header = this.#readHeader(start);
  }

  run(everyPage: boolean): void {
    const { lastPage, trees } = this.#header;
    // That alone proves nothing, since LMDB does not write last pages that are free.
    const isShort = this.#bytes < (lastPage + 1) * PAGE_BYTES;
    const isSmall = trees.every(({ pages }) => pages <= MOST_PAGES_ALWAYS_WALKED);
    if (!everyPage && !isShort && !isSmall) return;
    for (const { root, depth, entries } of trees) {
      const isEmpty = depth === 0 && root > Number.MAX_SAFE_INTEGER;
      const found = isEmpty ? 0 : this.#countEntries(root, depth);
      if (found !== entries) throw this.#damaged(`has ${found} records where it should have ${entries}`);
    }
  }

  #readHeader(start: Buffer): Header {
    if (start.length === 0) throw this.#damaged('is empty; restore it, or delete it to start a new store');
    const hasMagic = (page: Buffer) => page.length >= HEADER.end && page.readUInt32LE(HEADER.magic) === MAGIC;
    const pages = [start.subarray(0, PAGE_BYTES), start.subarray(PAGE_BYTES)];
    if (start.length >= HEADER.end && !pages.some(hasMagic)) throw new Error(`${this.path} is not a store's file`);
    if (start.length < HEADER_PAGES * PAGE_BYTES) throw this.#cutShort(HEADER_PAGES);

    // Commits take the two pages in turns. With a wrong number, LMDB would quietly go back by one commit.
    const [even, odd] = pages.map((page) => readNumber(page, HEADER.transaction));
    // The first is still unused in a new file, and in a copy that LMDB's own tools have compacted.
    const isFirstUnused = even === 0 && readNumber(pages[0], HEADER.mainTree + TREE.entries) === 0;
    const alternate = isFirstUnused || (even % 2 === 0 && Math.abs(even - odd) === 1);
    const isSound = (page: Buffer) =>
      hasMagic(page) &&
      page.readUInt32LE(HEADER.pageBytes) === PAGE_BYTES &&
      page.readUInt16LE(HEADER.mainTree + TREE.flags) === 0;
    if (!alternate || !pages.every(isSound)) throw this.#damaged('has a damaged header');

    const page = pages[odd > even ? 1 : 0];
    return {
      lastPage: readNumber(page, HEADER.lastPage),
      transaction: Math.max(even, odd),
      trees: [HEADER.freeTree, HEADER.mainTree].map((offset) => readTreeRecord(page.subarray(offset))),
    };
  }

  #countEntries(number: number, depth: number): number {
    this.#requirePages(number, 1);
    const page = readPages(this.descriptor, number, 1);
    const damaged = () => this.#damaged(`has a damaged page, number ${number}`);
    const isSound =
      !this.#walked.has(number) &&
      readNumber(page, PAGE.number) === number &&
      readNumber(page, PAGE.transaction) <= this.#header.transaction &&
      page.readUInt16LE(PAGE.kind) === (depth > 1 ? BRANCH : LEAF);
    const nodes = isSound ? nodeOffsets(page) : undefined;
    if (!nodes) throw damaged();
    this.#walked.add(number);

    if (depth > 1) {
      return nodes.reduce((total, node) => total + this.#countEntries(page.readUIntLE(node, 6), depth - 1), 0);
    }
    if (!nodes.every((node) => this.#hasWholeValue(page, node))) throw damaged();
    return nodes.length;
  }

  #hasWholeValue(page: Buffer, node: number): boolean {
    const [size, flags] = [page.readUInt32LE(node + NODE.size), page.readUInt16LE(node + NODE.flags)];
    const value = keyEnd(page, node);
    if (flags === 0) return value + size <= PAGE_BYTES;
    if (flags !== LARGE_VALUE || value + LARGE_VALUE_BYTES > PAGE_BYTES) return false;
    const count = readNumber(page, value + 16);
    this.#requirePages(readNumber(page, value), count);
    return PAGE.body + size <= count * PAGE_BYTES;
  }

  #requirePages(first: number, count: number): void {
    const pages = this.#header.lastPage + 1;
    if (first < HEADER_PAGES || first + count > pages) throw this.#damaged('refers to a page that it never had');
    if ((first + count) * PAGE_BYTES > this.#bytes) throw this.#cutShort(pages);
  }

  #cutShort(pages: number): StorageError {
    const [actual, expected] = [this.#bytes, pages * PAGE_BYTES].map((bytes) => bytes.toLocaleString('en'));
    return this.#damaged(`has been cut short, to ${actual} of ${expected} bytes`);
  }

  #damaged(problem: string): StorageError {
    return damagedStore(`${this.path} ${problem}`);
  }
}

/** Nothing if a node or its key lies outside the page. */
function nodeOffsets(page: Buffer): number[] | undefined {
  const [offsetsBytes, nodesStart] = [page.readUInt16LE(PAGE.offsetsBytes), page.readUInt16LE(PAGE.nodesStart)];
  if (offsetsBytes === 0 || offsetsBytes > nodesStart || PAGE.body + nodesStart > PAGE_BYTES) return undefined;
  const nodes: number[] = [];
  for (let offset = 0; offset < offsetsBytes; offset += 2) {
    const node = PAGE.body + page.readUInt16LE(PAGE.body + offset);
    if (node < PAGE.body + nodesStart || node + NODE.key > PAGE_BYTES) return undefined;
    if (keyEnd(page, node) > PAGE_BYTES) return undefined;
    nodes.push(node);
  }
  return nodes;
}

function keyEnd(page: Buffer, node: number): number {
  return node + NODE.key + page.readUInt16LE(node + NODE.keyBytes);
}

function readTreeRecord(bytes: Buffer): TreeRecord {
  return {
    depth: bytes.readUInt16LE(TREE.depth),
    pages: readNumber(bytes, TREE.branchPages) + readNumber(bytes, TREE.leafPages),
    entries: readNumber(bytes, TREE.entries),
    root: readNumber(bytes, TREE.root),
  };
}

function readNumber(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}

/** Fewer bytes where the file ends. */
function readPages(descriptor: number, first: number, count: number): Buffer {
  const bytes = Buffer.allocUnsafe(count * PAGE_BYTES);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, first * PAGE_BYTES));
}
