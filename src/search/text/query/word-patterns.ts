/** Wildcards and regular expressions. Both become Lucene's regular expressions, which are matched without backtracking. */
import { QueryError } from '../../../base/errors.js';
import { FIXED_LIMITS, pastFixedLimit } from '../../../base/limits.js';
import { compareCodePoints } from '../../../rdf/xsd/compare-code-points.js';
import type { Analyzer } from '../analysis/analyzer.js';
import { unescapeTerm } from './lucene-scanner.js';
import { Expressions } from './regex/expressions.js';
import { parseRegex, type RegexFault } from './regex/parse-regex.js';
import type { PatternQuery, RangeEnd, TextQueryOf } from './text-query.js';

type Normalizer = Pick<Analyzer, 'normalize'>;

const WILDCARD_PIECES = /[*?]|(?:\\.|[^*?\\])+/gs;
/** An escape, a quoted string, a character class, or one character. */
const REGEX_PIECES = /\\.|"[^"]*"|\[(?:\\.|[^\]\\])*\]|./gsu;
const CLASS_ESCAPE = /^\\[dDsSwW]$/;
const OPERATORS = /[.?*+|&~{}[\]()"<>@#^\\-]/g;

export function hasWildcard(term: string): boolean {
  return term.match(WILDCARD_PIECES)?.some(isWildcard) ?? false;
}

export function wildcardQuery(term: string, analyzer: Normalizer, fault: RegexFault): PatternQuery {
  refuseTooLong(term, fault);
  const pieces = term.match(WILDCARD_PIECES) ?? [''];
  const textOf = (piece: string) => analyzer.normalize(unescapeTerm(piece));
  const prefix = isWildcard(pieces[0]) ? '' : textOf(pieces[0]);
  if (pieces.findIndex(isWildcard) === pieces.length - 1 && pieces.at(-1) === '*') return { kind: 'prefix', prefix };
  const translated = pieces.map((piece) => {
    if (!isWildcard(piece)) return quote(textOf(piece));
    return piece === '*' ? '.*' : '.';
  });
  return { kind: 'regex', source: translated.join(''), prefix };
}

/** `pattern` is what stands between the slashes. */
export function regexQuery(pattern: string, analyzer: Normalizer, fault: RegexFault): PatternQuery {
  refuseTooLong(pattern, fault);
  parseRegex(pattern, new Expressions(pattern), fault);
  const source = (pattern.match(REGEX_PIECES) ?? []).map((piece) => normalizePiece(piece, analyzer)).join('');
  // Lower case can turn a range round, as in [Z-a].
  if (source !== pattern) parseRegex(source, new Expressions(source), (problem) => fault(problem, 0));
  const prefix = source.includes('|') ? '' : (/^[\p{L}\p{N}]*(?![*?{]|\+[+*?{])/u.exec(source)?.[0] ?? '');
  return { kind: 'regex', source, prefix };
}

/** The states of the automaton are made as words reach them, so a character mostly costs one look-up. */
export function compileWordRegex(source: string): (word: string) => boolean {
  const expressions = new Expressions(source);
  const start = parseRegex(source, expressions, (problem) => new QueryError(`in /${source}/: ${problem}`));
  return (word) => {
    let state = start;
    for (let offset = 0; offset < word.length && state !== expressions.nothing;) {
      const codePoint = word.codePointAt(offset) ?? 0;
      state = expressions.after(state, codePoint);
      offset += codePoint > 0xffff ? 2 : 1;
    }
    return state.matchesEmpty;
  };
}

export function isInRange(word: string, { lower, upper }: TextQueryOf<'range'>): boolean {
  return isInside(word, lower, 1) && isInside(word, upper, -1);
}

/** `side` is 1 for a lower end, and -1 for an upper one. */
function isInside(word: string, end: RangeEnd | undefined, side: 1 | -1): boolean {
  if (!end) return true;
  return word === end.word ? end.inclusive : side * compareCodePoints(word, end.word) > 0;
}

/** Lucene's own limit. It also bounds the depth of every recursion over an expression. */
function refuseTooLong(pattern: string, fault: RegexFault): void {
  if (pattern.length > FIXED_LIMITS.searchPatternLength.default) {
    throw fault(pastFixedLimit('the pattern is too long', 'searchPatternLength'), 0);
  }
}

function isWildcard(piece: string): boolean {
  return piece === '*' || piece === '?';
}

function quote(text: string): string {
  return text.replace(OPERATORS, '\\$&');
}

function normalizePiece(piece: string, analyzer: Normalizer): string {
  if (CLASS_ESCAPE.test(piece) || (piece.length === 1 && quote(piece) !== piece)) return piece;
  if (piece.startsWith('[')) return piece.replace(/\\.|[^[\]^-]/gsu, (member) => normalizeMember(member, analyzer));
  const text = analyzer.normalize(piece.startsWith('"') ? piece.slice(1, -1) : piece.replace(/^\\/, ''));
  // The brackets keep a following operator on all of it: ß? is (ss)?.
  return [...text].length === 1 ? quote(text) : `(${quote(text)})`;
}

/** A class holds single characters, so one that would become several stays as it is. */
function normalizeMember(member: string, analyzer: Normalizer): string {
  const text = analyzer.normalize(member.replace(/^\\/, ''));
  return CLASS_ESCAPE.test(member) || [...text].length !== 1 ? member : quote(text);
}
