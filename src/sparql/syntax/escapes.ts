/** Backslash escapes. Each is decoded once, so `"\u0022"` is a quote in a string and `"\\u0041"` holds a backslash. */
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { findEncodingFault } from '../../formats/input/encodings.js';
import { QuerySource } from './query-source.js';
import { COMMENT, IRI_REFERENCE, STRING } from './terminals.js';

const CODE_POINT_ESCAPE = /\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}/;
const ANY_ESCAPE = new RegExp(String.raw`${CODE_POINT_ESCAPE.source}|\\.`, 'gsu');
const BARE_ESCAPE = new RegExp(
  String.raw`(${CODE_POINT_ESCAPE.source})|\\.|${STRING.source}|${IRI_REFERENCE.source}|${COMMENT.source}`,
  'gs',
);
const LONE_SURROGATE_PROBLEM = 'half of a surrogate pair is not a character';
const LAST_CODE_POINT = 0x10ffff;

const CHARACTER_ESCAPES = new Map(
  Object.entries({ t: '\t', b: '\b', n: '\n', r: '\r', f: '\f', '"': '"', "'": "'", '\\': '\\' }),
);

/** Drops a byte order mark, and decodes the `\u` escapes that stand outside strings, IRIs and comments. */
export function readSource(text: string, file?: string, limits = DEFAULT_LIMITS): QuerySource {
  const source = new QuerySource(text.replace(/^\uFEFF/, ''), file, limits);
  const surrogate = findEncodingFault(source.text);
  if (surrogate >= 0) throw source.error(LONE_SURROGATE_PROBLEM, surrogate);
  return CODE_POINT_ESCAPE.test(text) ? decodeBareEscapes(source) : source;
}

function decodeBareEscapes(source: QuerySource): QuerySource {
  const shifts: { after: number; by: number }[] = [];
  let removed = 0;
  const text = source.text.replace(BARE_ESCAPE, (match: string, escape: string | undefined, offset: number) => {
    if (escape === undefined) return match;
    const character = decodeEscapes(escape, source, offset);
    const after = offset - removed;
    removed += escape.length - character.length;
    shifts.push({ after, by: removed });
    return character;
  });
  const offsetOf = (offset: number): number => offset + (shifts.findLast(({ after }) => after < offset)?.by ?? 0);
  return new QuerySource(text, source.file, source.limits, { source, offsetOf });
}

/** Decodes the inside of a string or an IRI, which starts at `start` in the source. */
export function decodeEscapes(written: string, source: QuerySource, start: number): string {
  if (!written.includes('\\')) return written;
  const decoded = written.replace(ANY_ESCAPE, (escape: string, offset: number) => {
    const character = decodeEscape(escape);
    if (character !== undefined) return character;
    throw source.error(`${escape} is not a valid escape; a backslash itself is written \\\\`, start + offset);
  });
  if (!decoded.isWellFormed()) throw source.error(LONE_SURROGATE_PROBLEM, start);
  return decoded;
}

function decodeEscape(escape: string): string | undefined {
  if (!CODE_POINT_ESCAPE.test(escape)) return CHARACTER_ESCAPES.get(escape.slice(1));
  const codePoint = parseInt(escape.slice(2), 16);
  return codePoint <= LAST_CODE_POINT ? String.fromCodePoint(codePoint) : undefined;
}
