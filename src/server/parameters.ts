import type { Request } from 'express';
import { FORBIDDEN_IN_IRI } from '../formats/readers/problems.js';
import { isAbsoluteIri } from '../rdf/iri.js';
import { HttpError } from './problems.js';

/** The parameters of a URL or a form. Unlike `URLSearchParams`, this refuses escapes that are not UTF-8. */
export class Parameters {
  readonly #pairs: (readonly [name: string, value: string])[];

  /** @param form A body of the type `application/x-www-form-urlencoded`. */
  constructor(request: Request, form = '') {
    const { originalUrl } = request;
    const query = originalUrl.includes('?') ? originalUrl.slice(originalUrl.indexOf('?') + 1) : '';
    const fields = (form ? `${query}&${form}` : query).split('&');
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
  base(): string | undefined {
    const base = this.one('base');
    if (!base) return undefined;
    if (isAbsoluteIri(base) && !FORBIDDEN_IN_IRI.test(base)) return base;
    throw new HttpError(400, 'the parameter "base" must be an absolute IRI');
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

/** A `%` that starts no escape stands for itself, as people type it into curl. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' ').replace(/%(?![\dA-F]{2})/gi, '%25'));
  } catch {
    throw new HttpError(400, 'a parameter has percent escapes that are not UTF-8');
  }
}
