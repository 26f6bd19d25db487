/** Text beyond this could never fit, so it is not measured. */
const LONGEST_TEXT = 600;

/** Breaks at spaces, or within a word that is too wide. What does not fit `mostLines` gives way to an ellipsis. */
export function wrapText(text: string, fits: (line: string) => boolean, mostLines: number): string[] {
  const lines: string[] = [];
  let rest = [...text.slice(0, LONGEST_TEXT).replace(/\s+/g, ' ').trim()];
  while (!fits(rest.join(''))) {
    const isLast = lines.length === mostLines - 1;
    const ending = isLast ? '…' : '';
    let length = 1;
    while (length < rest.length && fits(rest.slice(0, length + 1).join('') + ending)) length++;
    if (isLast) return [...lines, rest.slice(0, length).join('').trimEnd() + ending];
    const space = rest.lastIndexOf(' ', length);
    lines.push(rest.slice(0, space > 0 ? space : length).join(''));
    rest = rest.slice(space > 0 ? space + 1 : length);
  }
  return [...lines, rest.join('')];
}
