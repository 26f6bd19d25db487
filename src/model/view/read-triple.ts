import { DataError, UsageError } from '../../base/errors.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { TurtleReader } from '../../formats/readers/turtle/turtle-reader.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { declarePrefixes } from '../compiler/check-syntax.js';

/** One triple in Turtle. The final dot may be left out. */
export function readTriple(text: string, prefixes: Prefixes, what = 'the triple'): Quad {
  const reader = new TurtleReader('ttl', { encodingFault: 'it is not valid Unicode', limits: DEFAULT_LIMITS });
  try {
    reader.write(`${declarePrefixes(prefixes)}\n${text.trimEnd().replace(/\.$/, '')}\n.`);
    reader.end();
  } catch (cause) {
    if (!(cause instanceof DataError)) throw cause;
    throw new UsageError(`${what} cannot be read as Turtle: ${cause.problem}`, { cause });
  }
  if (reader.quads.length === 1) return reader.quads[0];
  throw new UsageError(`${what} must be just one, but there are ${reader.quads.length}`);
}

/** One term in Turtle. A URL or URN needs no angle brackets. */
export function readTerm(text: string, prefixes: Prefixes, what: string): Term {
  const written = /^([a-z][\w+.-]*:\/\/|urn:)/i.test(text) ? `<${text}>` : text;
  return readTriple(`[] a ${written}`, prefixes, `${what} ${JSON.stringify(text)}`).object;
}
