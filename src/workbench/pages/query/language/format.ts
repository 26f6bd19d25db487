/** Lays out a query. Only the space between tokens changes, so comments stay, and a faulty text can be laid out too. */
import { type Token, tokensOf } from '../../../../formats/sparql-text/tokens.js';

const INDENT = '  ';
const OPENERS = ['{', '[', '('];
const CLOSERS = ['}', ']', ')'];
const STARTS_LINE = /^(PREFIX|BASE|SELECT|CONSTRUCT|DESCRIBE|ASK|FROM|GROUP|HAVING|ORDER|LIMIT|OFFSET)$/i;
const STARTS_PATTERN = /^(OPTIONAL|MINUS|FILTER|BIND|VALUES|SERVICE)$/i;

interface Level {
  readonly opener?: string;
  /** Of the line on which it was opened. */
  readonly indent: number;
  /** After a semicolon, the lines belong to the subject above. */
  continuesSubject?: boolean;
}

export function formatSparql(text: string): string {
  const outermost: Level = { indent: -1 };
  const levels: Level[] = [];
  let formatted = '';
  let indent = 0;
  let previous: Token | undefined;

  for (const token of tokensOf(text)) {
    const level = levels.at(-1) ?? outermost;
    const closes = CLOSERS.includes(token.text);
    if (STARTS_PATTERN.test(token.text) || token.text === '{') level.continuesSubject = false;
    if (previous) {
      const gap = text.slice(previous.to, token.from);
      const breaks = Math.max(lineBreaksIn(gap), Number(needsBreak(previous, token, level)));
      if (breaks > 0) indent = closes ? Math.max(level.indent, 0) : level.indent + (level.continuesSubject ? 2 : 1);
      const space = gap !== '' || token.text === '{' ? ' ' : '';
      formatted += breaks > 0 ? '\n'.repeat(breaks) + INDENT.repeat(indent) : space;
    }
    formatted += token.text;

    if (OPENERS.includes(token.text)) levels.push({ opener: token.text, indent });
    else if (closes) levels.pop();
    else if (token.text === ';' || token.text === '.')
      level.continuesSubject = token.text === ';' && level.opener === '{';
    previous = token;
  }
  return formatted;
}

/** The writer's own breaks stay, with at most one empty line. */
function lineBreaksIn(gap: string): number {
  return Math.min(gap.split('\n').length - 1, 2);
}

function needsBreak(previous: Token, token: Token, { opener }: Level): boolean {
  if (previous.kind === 'comment') return true;
  if (token.kind === 'comment' || opener === '(' || opener === '[') return false;
  if (previous.text === '{' || token.text === '}') return previous.text + token.text !== '{}';
  if (previous.text === '.' || previous.text === ';') return true;
  return STARTS_LINE.test(token.text) || STARTS_PATTERN.test(token.text);
}
