/** Cuts the console's input into commands and SPARQL requests. */
import { isUpdate } from '../../formats/sparql-text/is-update.js';
import { tokensOf } from '../../formats/sparql-text/tokens.js';

export interface Statement {
  readonly kind: 'command' | 'sparql';
  /** Without the semicolon that ended it. */
  readonly text: string;
  /** The line of the input on which it starts. */
  readonly line: number;
}

const OPENERS = ['{', '[', '('];
const CLOSERS = ['}', ']', ')'];

/** A command is one line that starts with a dot. SPARQL ends with a line's last semicolon, outside of brackets. */
export class StatementReader {
  #lineCount = 0;
  #lines: string[] = [];
  #brackets: string[] = [];
  /** The quotes of a string that goes on in the next line. */
  #quotes = '';

  /** The lines of a statement that has not ended yet. */
  get pending(): string {
    return this.#lines.map((line) => `${line}\n`).join('');
  }

  /** The quotes or the bracket to be closed next, if any. */
  get unclosed(): string {
    return this.#quotes || (this.#brackets.at(-1) ?? '');
  }

  read(lines: readonly string[]): Statement[] {
    return lines.flatMap((line) => this.#add(line) ?? []);
  }

  /** Ends the pending statement as it is. */
  end(): Statement[] {
    const statement = this.#lines.length > 0 ? [this.#take()] : [];
    this.#brackets = [];
    this.#quotes = '';
    return statement;
  }

  #add(line: string): Statement | undefined {
    this.#lineCount++;
    if (this.#lines.length === 0) {
      if (/^\s*(#|$)/.test(line)) return undefined;
      if (/^\s*\./.test(line)) return { kind: 'command', text: line.trim(), line: this.#lineCount };
    }
    const semicolon = this.#scan(line);
    this.#lines.push(line.slice(0, semicolon));
    return semicolon === undefined ? undefined : this.#take();
  }

  /** Follows the line's brackets and quotes. Gives the place of a semicolon that ends the statement. */
  #scan(line: string): number | undefined {
    const reopened = this.#quotes;
    const text = `${reopened}${line}\n`;
    const tokens = tokensOf(text).filter(({ kind }) => kind !== 'comment');
    for (const token of tokens) {
      if (OPENERS.includes(token.text)) this.#brackets.push(token.text);
      if (!CLOSERS.includes(token.text)) continue;
      // Also closes whatever was left open inside, so that the parser gets to say what is wrong.
      const opener = this.#brackets.lastIndexOf(OPENERS[CLOSERS.indexOf(token.text)]);
      if (opener >= 0) this.#brackets.length = opener;
    }
    const last = tokens.at(-1);
    this.#quotes = last?.kind === 'string' && last.to === text.length ? last.text.slice(0, 3) : '';
    return last?.text === ';' && !this.unclosed ? last.from - reopened.length : undefined;
  }

  #take(): Statement {
    const lines = this.#lines.splice(0);
    return { kind: 'sparql', text: lines.join('\n'), line: this.#lineCount - lines.length + 1 };
  }
}

/** In a file or a pasted text, updates in a row are one request and so one commit, as they are in SPARQL. */
export function joinUpdates(statements: readonly Statement[]): Statement[] {
  const joined: Statement[] = [];
  let nextLine: number | undefined;
  for (const statement of statements) {
    const { kind, text, line } = statement;
    const isWrite = kind === 'sparql' && !explanationIn(text).explain && isUpdate(text);
    const earlier = isWrite && nextLine !== undefined ? joined.pop() : undefined;
    const gap = '\n'.repeat(line - (nextLine ?? line) + 1);
    joined.push(earlier ? { ...earlier, text: `${earlier.text};${gap}${text}` } : statement);
    nextLine = isWrite ? line + text.split('\n').length : undefined;
  }
  return joined;
}

/** Takes EXPLAIN and ANALYZE off the start. Spaces stand in for them, so that errors keep their columns. */
export function explanationIn(statement: string): { text: string; explain?: 'plan' | 'analyze' } {
  const match = /^\s*EXPLAIN(\s+ANALY[SZ]E)?(?=\s)/i.exec(statement);
  if (!match) return { text: statement };
  const text = match[0].replace(/\S/g, ' ') + statement.slice(match[0].length);
  return { text, explain: match[1] ? 'analyze' : 'plan' };
}
