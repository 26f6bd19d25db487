import Negotiator from 'negotiator';
import { explanationText } from '../../sparql/explain/explanation-text.js';
import type { Explanation } from '../../sparql/explain/explanation.js';
import type { QueryResponse } from '../endpoint.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const TEXT_TYPE = 'text/plain; charset=utf-8';

/** JSON unless text is preferred: a client's `Accept` is often still that of the query's own answer. */
export function respondWithExplanation(explanation: Explanation, accept: string | undefined): QueryResponse {
  const mediaType = new Negotiator({ headers: { accept } }).mediaType([JSON_TYPE, TEXT_TYPE]) ?? JSON_TYPE;
  const text = mediaType === TEXT_TYPE ? explanationText(explanation) : `${JSON.stringify(explanation)}\n`;
  return { mediaType, first: { bytes: new TextEncoder().encode(text), warnings: explanation.warnings } };
}
