/** Lucene's wildcards and regular expressions, in the syntax of RE2, which matches in linear time. */
import { RE2JS, RE2JSException } from 're2js';
import type { Analyzer } from '../analysis/analyzer.js';
import { unescapeTerm } from './lucene-scanner.js';
import type { PatternQuery } from './text-query.js';

const WILDCARD_PIECES = /[*?]|(?:\\.|[^*?\\])+/gs;
/** An escape, a quoted string, a character class, or one character. */
const REGEX_PIECES = /\\.|"[^"]*"|\[(?:\\.|[^\]\\])*\]|./gsu;
const CLASS_ESCAPE = /^\\[dDsSwW]$/;
const UNSUPPORTED_OPERATORS = new Map([
  ['&', 'intersection'],
  ['~', 'complement'],
  ['<', 'numeric interval'],
  ['#', 'empty language'],
]);

export function hasWildcard(term: string): boolean {
  return term.match(WILDCARD_PIECES)?.some(isWildcard) ?? false;
}

/** The term does not start with a wildcard. */
export function wildcardQuery(term: string, analyzer: Analyzer): PatternQuery {
  const pieces = term.match(WILDCARD_PIECES) ?? [''];
  const textOf = (piece: string) => analyzer.normalize(unescapeTerm(piece));
  const prefix = textOf(pieces[0]);
  if (pieces.length === 2 && pieces[1] === '*') return { kind: 'prefix', prefix };
  const translated = pieces.map((piece) => {
    if (!isWildcard(piece)) return RE2JS.quote(textOf(piece));
    return piece === '*' ? '.*' : '.';
  });
  return { kind: 'regex', source: translated.join(''), prefix };
}

/** `pattern` is what stands between the slashes. */
export function regexQuery(pattern: string, analyzer: Analyzer, error: (problem: string) => Error): PatternQuery {
  const translated = (pattern.match(REGEX_PIECES) ?? []).map((piece) => {
    const operator = UNSUPPORTED_OPERATORS.get(piece);
    if (operator) throw error(`the ${operator} operator '${piece}' of regular expressions is not supported`);
    return translatePiece(piece, analyzer);
  });
  const source = translated.join('');
  try {
    compileWordRegex(source);
  } catch (cause) {
    throw cause instanceof RE2JSException ? error(cause.message) : cause;
  }
  const prefix = source.includes('|') ? '' : (/^[\p{L}\p{N}]*(?![*?{])/u.exec(source)?.[0] ?? '');
  return { kind: 'regex', source, prefix };
}

export function compileWordRegex(source: string): (word: string) => boolean {
  const compiled = RE2JS.compile(source, RE2JS.DOTALL);
  return (word) => compiled.matches(word);
}

function isWildcard(piece: string): boolean {
  return piece === '*' || piece === '?';
}

function translatePiece(piece: string, analyzer: Analyzer): string {
  if (piece === '@') return '(?:.*)';
  if (piece === '^' || piece === '$') return `\\${piece}`; // Lucene has no anchors
  if (piece.length === 1) return analyzer.normalize(piece);
  if (piece.startsWith('"')) return `(?:${RE2JS.quote(analyzer.normalize(piece.slice(1, -1)))})`;
  return piece.replace(/\\.|[^\\]+/gsu, (part) => {
    if (!part.startsWith('\\')) return analyzer.normalize(part);
    return CLASS_ESCAPE.test(part) ? part : `\\x{${analyzer.normalize(part).codePointAt(1)?.toString(16)}}`;
  });
}
