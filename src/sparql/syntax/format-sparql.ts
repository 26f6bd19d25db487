/** Lays a text out anew. Only white space and the case of keywords change, so its meaning and its comments stay. */
import { KEYWORD_TOKENS, TWO_WORD_TOKENS } from './keywords.js';
import type { QuerySource } from './query-source.js';
import { type Token, Tokenizer } from './tokenizer.js';

const INDENT = '  ';
/** Deeper groups are not indented further, or the text would grow with the square of its nesting. */
const MOST_INDENTS = 16;
const STARTS_LINE = new Set(
  `BASE PREFIX SELECT CONSTRUCT DESCRIBE ASK FROM GROUP HAVING ORDER LIMIT OFFSET VALUES OPTIONAL MINUS SERVICE FILTER BIND
  WITH USING INSERT DELETE INSERTDATA DELETEDATA DELETEWHERE LOAD CLEAR DROP CREATE ADD MOVE COPY`.split(/\s+/),
);
const SPACED_OPERATORS = new Set(['&&', '||', '=', '!=', '<', '>', '<=', '>=']);
const STAYS_BEHIND_BRACE = new Set(['UNION', '.', ';', ')', ',']);

/** For a text that is known to parse. */
export function formatSparql(source: QuerySource, checkDeadline: () => void): string {
  const tokenizer = new Tokenizer(source);
  const layout = new Layout();
  for (let end = 0; ;) {
    const token = tokenizer.next();
    const gap = source.text.slice(end, token.start);
    layout.addComments(gap);
    if (token.type === 'EOF') return layout.text;
    layout.add(token, spelling(token, source.text.slice(token.start, token.end)), gap !== '');
    end = token.end;
    checkDeadline();
  }
}

function spelling({ type }: Token, written: string): string {
  if (TWO_WORD_TOKENS.has(type) && !written.includes('#')) return `${type.slice(0, 6)} ${type.slice(6)}`;
  const isKeyword = type !== 'BOOLEAN' && KEYWORD_TOKENS.get(written.toUpperCase()) === type;
  return isKeyword ? written.toUpperCase() : written;
}

class Layout {
  readonly #lines: string[] = [];
  #line = '';
  /** The brackets that are open. */
  readonly #open: string[] = [];
  #groups = 0;
  #previous = '';
  /** Whether the statement goes on after a `;`. */
  #isContinued = false;

  get text(): string {
    this.#endLine();
    return `${this.#lines.join('\n')}\n`;
  }

  /** @param gap What stands between two tokens. */
  addComments(gap: string): void {
    for (const [, before, comment] of gap.matchAll(/([^#]*)(#[^\r\n]*)/gy)) {
      if (/[\r\n]/.test(before)) this.#endLine();
      this.#write(comment.trimEnd(), true);
      this.#endLine();
    }
  }

  /** Tokens that were written without a space, as in a path or a call, stay so. */
  add({ type }: Token, text: string, followsSpace: boolean): void {
    if (this.#breaksBefore(type)) this.#endLine();
    if (STARTS_LINE.has(type) || '{}'.includes(type)) this.#isContinued = false;
    if ('})]'.includes(type)) this.#open.pop();
    if (type === '}') this.#groups--;
    this.#write(text, this.#isSpacedBefore(type, followsSpace));
    if ('{(['.includes(type)) this.#open.push(type);
    if (type === '{') this.#groups++;
    if ('.;'.includes(type) && this.#open.at(-1) === '{') this.#isContinued = type === ';';
    this.#previous = type;
  }

  #isSpacedBefore(type: string, followsSpace: boolean): boolean {
    const previous = this.#previous;
    if (type === ')' || type === ',' || previous === '(') return false;
    if (SPACED_OPERATORS.has(type) || SPACED_OPERATORS.has(previous)) return true;
    if ('{.;'.includes(type) || ['}', ';', ','].includes(previous)) return true;
    return followsSpace || (previous === 'PNAME_NS' && type === 'IRIREF');
  }

  #breaksBefore(type: string): boolean {
    const previous = this.#previous;
    const innermost = this.#open.at(-1);
    if (type === '}') return previous !== '{';
    if (innermost === '(' || innermost === '[') return false;
    if (previous === '}') return !STAYS_BEHIND_BRACE.has(type);
    return previous === '{' || previous === '.' || previous === ';' || STARTS_LINE.has(type);
  }

  #write(text: string, isSpaced: boolean): void {
    const indent = INDENT.repeat(Math.min(MOST_INDENTS, this.#groups + Number(this.#isContinued)));
    this.#line += (this.#line === '' ? indent : isSpaced ? ' ' : '') + text;
  }

  #endLine(): void {
    if (this.#line !== '') this.#lines.push(this.#line);
    this.#line = '';
  }
}
