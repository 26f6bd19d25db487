/** The statements that were entered, kept between runs in a file that only its owner can read. */
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { makeVisible } from '../../formats/characters.js';
import { tokensOf } from '../../formats/sparql-text/tokens.js';
import { describeSystemError } from '../../host/files.js';
import { reportWarnings } from '../output/report.js';
import type { Statement } from './statements.js';

export const MOST_ENTRIES = 1000;
const LONGEST_ENTRY = 20_000;
const URL_WITH_SECRET = /:\/\/[^\s/]*@|[?&][\w-]*(token|key|password|secret|signature)=/i;

export class History {
  /** The newest first. */
  readonly entries: string[] = [];
  /** Empty if there is none. */
  #file = process.env.TRIMARAN_HISTORY ?? join(homedir(), '.trimaran_history');

  constructor(private readonly token?: string) {
    this.#withFile((file) => {
      const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
      const kept = lines.slice(-MOST_ENTRIES);
      this.entries.push(...kept.map(makeVisible).reverse());
      if (lines.length > 2 * MOST_ENTRIES) writeFileSync(file, `${kept.join('\n')}\n`);
    });
  }

  add({ kind, text }: Statement): void {
    if (text.length > LONGEST_ENTRY) return;
    const entry = kind === 'command' ? makeVisible(text) : `${onOneLine(text)};`;
    if (entry === this.entries[0]) return;
    this.entries.unshift(entry);
    const holdsSecret = URL_WITH_SECRET.test(entry) || (this.token !== undefined && entry.includes(this.token));
    if (!holdsSecret) this.#withFile((file) => appendFileSync(file, `${entry}\n`, { mode: 0o600 }));
  }

  #withFile(work: (file: string) => void): void {
    try {
      if (this.#file) work(this.#file);
    } catch (error) {
      reportWarnings([`the history is not kept in ${this.#file}: ${describeSystemError(error)}`]);
      this.#file = '';
    }
  }
}

/** The same request, so that one key brings all of it back: comments go, and a string's line breaks become escapes. */
export function onOneLine(sparql: string): string {
  const tokens = tokensOf(sparql).filter(({ kind }) => kind !== 'comment');
  const spaced = tokens.map(({ text, from }, at) => (at > 0 && tokens[at - 1].to < from ? ` ${text}` : text));
  return makeVisible(spaced.join(''));
}
