/** A point in a text. Both numbers count from 1. */
export interface Point {
  readonly line: number;
  readonly column: number;
}

export const START_OF_TEXT: Point = { line: 1, column: 1 };

const LINE_BREAK = /\r\n?|\n/g;

/** The point reached by reading the text from `start`. */
export function pointAfter(start: Point, text: string): Point {
  let { line } = start;
  let lineStart = 1 - start.column;
  for (LINE_BREAK.lastIndex = 0; LINE_BREAK.test(text); line++) lineStart = LINE_BREAK.lastIndex;
  return { line, column: text.length - lineStart + 1 };
}

function isAfter(point: Point, other: Point): boolean {
  return point.line > other.line || (point.line === other.line && point.column > other.column);
}

/** The latest part of a streamed text, kept so that an error can quote it. */
export class TextWindow {
  end = START_OF_TEXT;
  readonly #chunks: { readonly start: Point; readonly text: string }[] = [];

  append(text: string): void {
    this.#chunks.push({ start: this.end, text });
    this.end = pointAfter(this.end, text);
  }

  forgetBefore(point: Point): void {
    while (this.#chunks.length > 1 && !isAfter(this.#chunks[1].start, point)) this.#chunks.shift();
  }

  /** The text from a point that has not been forgotten. */
  textFrom(point: Point): string {
    const start = this.#chunks.at(0)?.start ?? this.end;
    const text = this.#chunks.map((chunk) => chunk.text).join('');
    let lineStart = 1 - start.column;
    LINE_BREAK.lastIndex = 0;
    for (let { line } = start; line < point.line && LINE_BREAK.test(text); line++) lineStart = LINE_BREAK.lastIndex;
    return text.slice(Math.max(0, lineStart + point.column - 1));
  }
}
