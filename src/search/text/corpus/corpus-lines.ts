/** The lines of a corpus file, which know their place. */
import { DataError } from '../../../base/errors.js';
import { dataPastLimit, type Limits } from '../../../base/limits.js';
import type { Content } from '../../../formats/input/content.js';
import { findEncodingFault } from '../../../formats/input/encodings.js';
import { openText } from '../../../formats/input/open-text.js';
import { excerpt } from '../../../formats/problems.js';

const LARGEST_NUMBER = 2 ** 32 - 1;

export interface CorpusFile {
  /** Bytes may be compressed. */
  readonly content: Content;
  /** Names it in errors. */
  readonly name?: string;
}

export class CorpusLine {
  constructor(
    readonly text: string,
    private readonly file: string,
    private readonly line: number,
  ) {}

  error(problem: string, offset = 0): DataError {
    const column = [...this.text.slice(0, offset)].length + 1;
    return new DataError(problem, { place: { file: this.file, line: this.line, column } });
  }

  /** Reads a field that starts at `offset`. A fraction is cut off where `form` allows one. */
  number(field: string, offset: number, what: string, form = /^ *\d+ *$/): number {
    if (!form.test(field)) throw this.error(`${what} must be a whole number from 0 up, not ${excerpt(field)}`, offset);
    const value = Math.trunc(Number(field));
    if (value > LARGEST_NUMBER) throw this.error(`${what} must be at most ${LARGEST_NUMBER}`, offset);
    return value;
  }
}

/** Gives them a chunk at a time, without the blank ones. */
export async function* readLines(
  { content, name }: CorpusFile,
  defaultName: string,
  limits: Limits,
): AsyncGenerator<CorpusLine[]> {
  const file = name ?? defaultName;
  const { chunks, encodingFault } = await openText(content, file, { limits });
  let count = 0;
  const checkLength = ({ length }: string) => {
    if (length > limits.termLength)
      throw dataPastLimit('the line is too long', 'termLength', limits, { file, line: count + 1 });
  };
  const checked = (text: string): CorpusLine[] => {
    checkLength(text);
    const line = new CorpusLine(text, file, ++count);
    const faultAt = findEncodingFault(text);
    if (faultAt >= 0) throw line.error(encodingFault, faultAt);
    return text.trim() === '' ? [] : [line];
  };

  let unfinished = '';
  let hasLineFeeds = false;
  for await (const chunk of chunks) {
    // Texts have no escapes, so a lone carriage return is part of one, unless the file ends its lines so.
    hasLineFeeds ||= chunk.includes('\n');
    const texts = chunk.split(hasLineFeeds ? /\r?\n/ : '\r');
    texts[0] = unfinished + texts[0];
    unfinished = texts.pop() ?? '';
    yield texts.flatMap(checked);
    checkLength(unfinished);
  }
  yield checked(unfinished);
}
