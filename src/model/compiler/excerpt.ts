import type { Place } from '../../base/errors.js';
import { makeVisible } from '../../formats/characters.js';

/** How much of a long line is kept on each side of the column. */
const CONTEXT_LENGTH = 90;
const DOUBLE_WIDTH = /[\p{Ideographic}\u3000-\u30FF\uAC00-\uD7A3\uFF01-\uFF60\p{Emoji_Presentation}]/gu;
/** Those in an address. Excerpts get into logs. */
const CREDENTIALS = /(?<=:\/\/)[^\s"'<>/]+(?=@)/g;

/** The line of a place, and below it a caret at the column. */
export function excerptAt(lines: readonly string[], { line, column = 1 }: Place): string | undefined {
  const written = line === undefined ? undefined : lines.at(line - 1);
  if (written === undefined) return undefined;
  const text = written.replace(CREDENTIALS, (credentials) => '*'.repeat(credentials.length));
  const caret = column - 1;
  const [start, end] = [Math.max(0, caret - CONTEXT_LENGTH), caret + CONTEXT_LENGTH];
  const before = (start > 0 ? '…' : '') + printable(text.slice(start, caret));
  const after = printable(text.slice(caret, end)) + (end < text.length ? '…' : '');
  const indent = before
    .replace(DOUBLE_WIDTH, '  ')
    .replace(/\p{Mark}/gu, '')
    .replace(/./gu, ' ');
  const number = String(line).padStart(4);
  return `${number} | ${before}${after}\n${' '.repeat(number.length)} | ${indent}^`;
}

function printable(text: string): string {
  return makeVisible(text.replaceAll('\t', '  '));
}
