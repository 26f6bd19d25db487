import type { Response } from 'express';
import { encodeWarnings, WARNING_HEADER } from '../../formats/warning-header.js';
import type { QueryResponse } from '../../host/endpoint.js';
import { drained } from './cancellation.js';
import { sendPart } from './send-part.js';

export function setWarnings(response: Response, warnings: readonly string[]): void {
  if (warnings.length > 0) response.setHeader(WARNING_HEADER, encodeWarnings(warnings));
}

/** Sends no faster than the client reads. Warnings that arise after the first part go in trailers. */
export async function sendAnswer(response: Response, answer: QueryResponse, signal: AbortSignal): Promise<void> {
  const { mediaType, first, rest } = answer;
  response.vary('Accept').setHeader('Content-Type', mediaType);
  setWarnings(response, first.warnings);
  if (!rest) return void response.setHeader('Content-Length', first.bytes.length).end(first.bytes);

  response.write(first.bytes);
  const lateWarnings: string[] = [];
  for await (const { bytes, warnings } of rest) {
    if (response.req.method === 'HEAD') break;
    lateWarnings.push(...warnings);
    if (!sendPart(response, bytes)) await drained(response, signal);
  }
  response.addTrailers(encodeWarnings(lateWarnings).map((value): [string, string] => [WARNING_HEADER, value]));
  response.end();
}
