import type { BlockId } from '../blocks/node.js';
import type { Backend, Block, Commit, Inventory, StoredRoot } from './backend.js';

/** Keeps a store for as long as the program runs. */
export class MemoryBackend implements Backend {
  readonly #blocks = new Map<BlockId, Uint8Array>();
  readonly #stagedByDraft = new Map<string, BlockId[]>();
  readonly #replacedByVersion = new Map<number, readonly BlockId[]>();
  #root: StoredRoot = { version: 0 };
  #nextId = 1;

  readRoot(): StoredRoot {
    return this.#root;
  }

  readBlocks(ids: readonly BlockId[]): (Uint8Array | undefined)[] {
    return ids.map((id) => this.#blocks.get(id));
  }

  reserveIds(count: number): BlockId {
    this.#nextId += count;
    return this.#nextId - count;
  }

  stage(draft: string, blocks: readonly Block[], discarded: readonly BlockId[]): void {
    this.#put(blocks);
    this.#delete(discarded);
    const staged = this.#stagedByDraft.get(draft) ?? [];
    for (const { id } of blocks) staged.push(id);
    this.#stagedByDraft.set(draft, staged);
  }

  abandon(draft: string): void {
    this.#delete(this.#stagedByDraft.get(draft) ?? []);
    this.#stagedByDraft.delete(draft);
  }

  commit({ version, root, blocks, replaced, drafts, freeThrough }: Commit): boolean {
    if (version !== this.#root.version + 1) return false;
    this.#put(blocks);
    this.#root = { version, bytes: root };
    this.#replacedByVersion.set(version, replaced);
    for (const draft of drafts) this.#stagedByDraft.delete(draft);
    this.free(freeThrough);
    return true;
  }

  free(throughVersion: number): void {
    for (const [version, replaced] of this.#replacedByVersion) {
      if (version > throughVersion) break;
      this.#delete(replaced);
      this.#replacedByVersion.delete(version);
    }
  }

  countBlocks(): number {
    return this.#blocks.size;
  }

  inventory(): Inventory {
    return {
      root: this.#root,
      stored: [...this.#blocks.keys()].sort((left, right) => left - right),
      listed: [...this.#stagedByDraft.values(), ...this.#replacedByVersion.values()].flat(),
    };
  }

  close(): void {
    // There is nothing to let go of but memory.
  }

  #put(blocks: readonly Block[]): void {
    for (const { id, bytes } of blocks) this.#blocks.set(id, bytes);
  }

  #delete(ids: readonly BlockId[]): void {
    for (const id of ids) this.#blocks.delete(id);
  }
}
