import type { Deadline } from '../../../base/deadline.js';
import type { Link } from '../../../storage/blocks/node.js';
import type { Rows } from '../../../storage/rows/rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { type Label, storedTextAt } from './flex-trees.js';
import { InfixIndex } from './infix-index.js';

/** The labels of one leaf of the tree, by word. Leaves never change, so neither does this. */
type LeafWords = ReadonlyMap<string, readonly Label[]>;

/**
 * One thread's copy of an index's labels. Before each look-up it becomes the asker's version of the tree, newer or
 * older, by exchanging the leaves that differ. It never reads the version that it leaves, whose blocks may be freed.
 */
export class LabelMemory {
  readonly #leaves = new Map<Link, LeafWords>();
  /** A word stays, with no leaves, until the infix index is next made anew. */
  readonly #leavesOfWord = new Map<string, LeafWords[]>();
  #unusedWords = 0;
  /** Not yet in the infix index. */
  #newWords = new Set<string>();
  #infixes: InfixIndex | undefined;
  /** Set only while the memory is wholly that version. */
  #version: Tree | undefined;
  #lastTurn: Promise<unknown> = Promise.resolve();

  /** Calls `visit` for each word that contains the piece. Look-ups take turns, since each may want another version. */
  lookUp(labels: Tree, piece: string, deadline: Deadline, visit: (word: string, label: Label) => void): Promise<void> {
    const turn = this.#lastTurn.then(async () => {
      await this.#follow(labels, deadline);
      for (const word of (await this.#infixIndex(deadline)).wordsContaining(piece)) {
        for (const leaf of this.#leavesOfWord.get(word) ?? []) leaf.get(word)?.forEach((label) => visit(word, label));
      }
    });
    // The asker gets the failure. The next one goes on from where this one stopped.
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  async #follow(labels: Tree, deadline: Deadline): Promise<void> {
    if (this.#version && this.#version.root === labels.root) return;
    this.#version = undefined;
    const wanted = new Set(await leafLinks(labels));
    for (const link of this.#leaves.keys()) {
      if (!wanted.has(link)) this.#removeLeaf(link);
    }
    for (const link of wanted) {
      if (this.#leaves.has(link)) continue;
      await deadline.pause();
      this.#addLeaf(link, (await labels.source.get(link)).rows);
    }
    if (this.#unusedWords > this.#leavesOfWord.size / 2) this.#forgetUnusedWords();
    this.#version = labels;
  }

  #addLeaf(link: Link, rows: Rows): void {
    const leaf = new Map<string, Label[]>();
    for (let row = 0; row < rows.size; row++) {
      const { literal, length, words } = storedTextAt(rows, row);
      const label = { literal, length };
      for (const word of words) {
        const labels = leaf.get(word);
        if (labels) labels.push(label);
        else leaf.set(word, [label]);
      }
    }
    for (const word of leaf.keys()) {
      const leaves = this.#leavesOfWord.get(word);
      if (leaves?.length === 0) this.#unusedWords--;
      if (leaves) {
        leaves.push(leaf);
      } else {
        this.#leavesOfWord.set(word, [leaf]);
        this.#newWords.add(word);
      }
    }
    this.#leaves.set(link, leaf);
  }

  #removeLeaf(link: Link): void {
    const leaf = this.#leaves.get(link);
    for (const word of leaf?.keys() ?? []) {
      const others = this.#leavesOfWord.get(word)?.filter((other) => other !== leaf) ?? [];
      this.#leavesOfWord.set(word, others);
      if (others.length === 0) this.#unusedWords++;
    }
    this.#leaves.delete(link);
  }

  /** FlexSearch walks its whole index to remove one entry, so words leave it only many at a time. */
  #forgetUnusedWords(): void {
    for (const [word, leaves] of this.#leavesOfWord) {
      if (leaves.length === 0) this.#leavesOfWord.delete(word);
    }
    this.#unusedWords = 0;
    this.#newWords = new Set(this.#leavesOfWord.keys());
    this.#infixes = undefined;
  }

  async #infixIndex(deadline: Deadline): Promise<InfixIndex> {
    const infixes = (this.#infixes ??= await InfixIndex.create());
    for (const word of this.#newWords) {
      infixes.add(word);
      this.#newWords.delete(word);
      const pending = deadline.pause();
      if (pending) await pending;
    }
    return infixes;
  }
}

async function leafLinks({ root, height, source }: Tree): Promise<readonly Link[]> {
  let links = root === undefined ? [] : [root];
  for (let level = height; level > 0; level--) {
    const branches = await Promise.all(links.map(async (link) => source.get(link)));
    links = branches.flatMap(({ children }) => children);
  }
  return links;
}
