import { isUtf8 } from 'node:buffer';
import type { Request } from 'express';
import { pastLimit } from '../../base/limits.js';
import { FORBIDDEN_IN_IRI } from '../../formats/problems.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import { HttpError } from './problems.js';
import { limitsOf } from './serving.js';

export const FORM = 'application/x-www-form-urlencoded';

/** A request with one of these is meant for the SPARQL endpoint. */
export const SPARQL_PARAMETERS = ['query', 'update', 'cmd'];

const [PERCENT, PLUS, SPACE] = Buffer.from('%+ ');

/** By byte, and -1 for one that is no such digit. */
const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** The parameters of a URL or a form. Unlike `URLSearchParams`, this refuses escapes that are not UTF-8. */
export class Parameters {
  readonly #pairs: (readonly [name: string, value: string])[];

  /** @param form A body of the type `application/x-www-form-urlencoded`. */
  constructor(request: Request, form = '') {
    const { originalUrl } = request;
    const query = originalUrl.includes('?') ? originalUrl.slice(originalUrl.indexOf('?') + 1) : '';
    const limits = limitsOf(request);
    const fields = (query && form ? `${query}&${form}` : query || form).split('&', limits.parameters + 1);
    if (fields.length > limits.parameters) {
      throw new HttpError(400, pastLimit('the request has too many parameters', 'parameters', limits));
    }
    this.#pairs = fields.filter((field) => field !== '').map(splitField);
  }

  all(name: string): string[] {
    return this.#pairs.filter(([candidate]) => candidate === name).map(([, value]) => value);
  }

  /** For a parameter that may be given once at most. */
  one(name: string): string | undefined {
    const values = this.all(name);
    if (values.length > 1) throw new HttpError(400, `the parameter "${name}" is given ${values.length} times`);
    return values[0];
  }

  /** What relative IRIs are resolved against, if the caller wants them resolved. */
  base(name = 'base'): string | undefined {
    const base = this.one(name);
    if (!base) return undefined;
    if (isAbsoluteIri(base) && !FORBIDDEN_IN_IRI.test(base)) return base;
    throw new HttpError(400, `the parameter "${name}" must be an absolute IRI`);
  }

  names(): string[] {
    return this.#pairs.map(([name]) => name);
  }

  has(name: string): boolean {
    return this.all(name).length > 0;
  }
}

function splitField(field: string): [string, string] {
  const equals = field.indexOf('=');
  return equals < 0 ? [decode(field), ''] : [decode(field.slice(0, equals)), decode(field.slice(equals + 1))];
}

/**
 * A `%` that starts no escape stands for itself, as people type it into curl. This works on bytes, since replacing
 * within a text takes tens of bytes for each match, and would hold up the server for seconds on a large form.
 */
function decode(text: string): string {
  if (!/[%+]/.test(text)) return text;
  const bytes = Buffer.from(text);
  let length = 0;
  for (let offset = 0; offset < bytes.length; offset++) {
    const byte = bytes[offset];
    const escaped = byte === PERCENT ? escapeAt(bytes, offset) : -1;
    if (escaped >= 0) {
      bytes[length++] = escaped;
      offset += 2;
    } else {
      bytes[length++] = byte === PLUS ? SPACE : byte;
    }
  }
  const decoded = bytes.subarray(0, length);
  if (!isUtf8(decoded)) throw new HttpError(400, 'a parameter has percent escapes that are not UTF-8');
  return decoded.toString();
}

/** The byte that the two digits after this `%` stand for, or -1. */
function escapeAt(bytes: Uint8Array, offset: number): number {
  if (offset + 2 >= bytes.length) return -1;
  const high = HEX_DIGITS[bytes[offset + 1]];
  const low = HEX_DIGITS[bytes[offset + 2]];
  return high < 0 || low < 0 ? -1 : high * 16 + low;
}
