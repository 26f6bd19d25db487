import Negotiator from 'negotiator';
import { bareMediaType } from '../formats/media-type.js';
import { RESULT_FORMATS, type ResultFormat, resultFormatByMediaType } from '../formats/results/result-formats.js';
import { TrimaranError } from '../rdf/errors.js';

/** None of the formats that the caller accepts can hold the answer. */
export class FormatError extends TrimaranError {
  override readonly name = 'FormatError';
}

export interface ChosenFormat {
  readonly format: ResultFormat;
  /** For `Content-Type`. */
  readonly mediaType: string;
}

/** With the charset, so that a client which names it still finds a match. */
const OFFERS = RESULT_FORMATS.flatMap(({ mediaTypes }) => mediaTypes.map((type) => `${type}; charset=utf-8`));

/** @param accept As in an HTTP `Accept` header. Without it, the answer is JSON. */
export function chooseFormat(accept?: string): ChosenFormat {
  const mediaType = new Negotiator({ headers: { accept: accept?.trim() || '*/*' } }).mediaType(OFFERS);
  const format = mediaType && resultFormatByMediaType(mediaType);
  if (mediaType && format) return { format, mediaType };
  throw new FormatError(
    `the answer cannot be given as ${accept}; accept one of ${OFFERS.map(bareMediaType).join(', ')}`,
  );
}
