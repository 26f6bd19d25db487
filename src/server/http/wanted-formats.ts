import type { Request } from 'express';
import { acceptForFormat, FormatError } from '../../host/answers/choose-format.js';
import type { Parameters } from './parameters.js';

/** Stores differ in what they call it, so some clients send all three, and more than once. */
export const FORMAT_PARAMETERS = ['format', 'output', 'results'];

/** As an `Accept` header. A parameter outranks the real header, which a link cannot set. */
export function wantedFormats(request: Request, parameters: Parameters): string | undefined {
  const names = FORMAT_PARAMETERS.flatMap((name) => parameters.all(name)).filter((name) => !/^(auto)?$/.test(name));
  if (names.length === 0) return request.headers.accept;
  const known = names.flatMap((name) => acceptForFormat(name) ?? []);
  if (known.length > 0) return known.join(', ');
  throw new FormatError(
    `"${names[0]}" is not a format; use json, xml, csv, spreadsheet, tsv, table or binary, or for RDF ttl, nt, trig, nq, jsonld, rdfxml or hdt`,
  );
}
