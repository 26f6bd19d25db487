import type { Rows } from './rows.js';

/** Texts that lie one after another in one string. They cost the garbage collector nothing until they are asked for. */
export interface PackedTexts {
  readonly joined: string;
  /** Where each begins, and after them where the last ends. */
  readonly starts: readonly number[];
}

/** Rows as they come out of a block. Whoever wants only some of their texts should use `textAt`. */
export class PackedRows implements Rows {
  #texts: string[] | undefined;

  constructor(
    readonly size: number,
    readonly columns: readonly Uint32Array[],
    readonly packed: PackedTexts,
  ) {}

  get texts(): readonly string[] {
    return (this.#texts ??= Array.from({ length: this.size }, (_, row) => packedTextAt(this.packed, row)));
  }
}

function packedTextAt({ joined, starts }: PackedTexts, row: number): string {
  return joined.slice(starts[row], starts[row + 1]);
}

export function textAt(rows: Rows, row: number): string {
  return rows instanceof PackedRows ? packedTextAt(rows.packed, row) : (rows.texts?.[row] ?? '');
}

export function packedTextsOf(rows: Rows): PackedTexts {
  if (rows instanceof PackedRows) return rows.packed;
  const { texts = [] } = rows;
  const starts = [0];
  for (let row = 0; row < texts.length; row++) starts.push(starts[row] + texts[row].length);
  return { joined: texts.join(''), starts };
}

/** The length of all texts together. */
export function textLengthOf(rows: Rows): number {
  if (rows instanceof PackedRows) return rows.packed.joined.length;
  return rows.texts?.reduce((total, text) => total + text.length, 0) ?? 0;
}
