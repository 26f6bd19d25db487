const CHARACTERS_BEFORE = 60;
const CHARACTERS_AFTER = 60;

/** A line around one of its characters. */
export interface LineExcerpt {
  readonly before: string;
  readonly at: string;
  readonly after: string;
}

/** Reads no further than it must. Gives nothing for a file that is not UTF-8 text, such as a compressed one. */
export async function lineExcerpt(file: Blob, line: number, column?: number): Promise<LineExcerpt | undefined> {
  if (!(await isText(file))) return undefined;
  const position = (column ?? 1) - 1;
  const text = await startOfLine(file, line, position + CHARACTERS_AFTER + 1);
  if (!text) return undefined;
  const start = Math.max(0, position - CHARACTERS_BEFORE);
  const end = position + CHARACTERS_AFTER;
  const markEnd = column === undefined ? 0 : position + String.fromCodePoint(text.codePointAt(position) ?? 0).length;
  return {
    before: (start > 0 ? '…' : '') + text.slice(start, position),
    at: text.slice(position, markEnd),
    after: text.slice(markEnd, end) + (text.length > end ? '…' : ''),
  };
}

async function isText(file: Blob): Promise<boolean> {
  const start = await file.slice(0, 256).text();
  // eslint-disable-next-line no-control-regex -- these are what tells binary data from text
  return !/^BZh\d|[\x00-\x08\x0e-\x1f]/.test(start);
}

async function startOfLine(file: Blob, line: number, length: number): Promise<string> {
  const reader = file.stream().pipeThrough(new TextDecoderStream()).getReader();
  let current = 1;
  let text = '';
  let endedInReturn = false;
  while (current <= line && text.length < length) {
    const { value: chunk } = await reader.read();
    if (chunk === undefined) break;
    const pieces = (endedInReturn ? chunk.replace(/^\n/, '') : chunk).split(/\r\n?|\n/);
    endedInReturn = chunk.endsWith('\r');
    text += pieces[line - current] ?? '';
    current += pieces.length - 1;
  }
  await reader.cancel();
  return text;
}
