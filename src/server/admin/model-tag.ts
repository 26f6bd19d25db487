/** Conditional requests for the model (RFC 9110 §13). */
import { createHash } from 'node:crypto';
import type { Request } from 'express';
import type { Endpoint } from '../../host/endpoint.js';
import { ModelChangedError } from '../../host/model-file/model-changed-error.js';

export function entityTagOf(text: string): string {
  return `"${createHash('sha256').update(text).digest('base64url')}"`;
}

/** The text in force, if `If-Match` names it. Nothing if any will do. Throws if it names only others. */
export async function matchedModel(request: Request, endpoint: Endpoint): Promise<string | undefined> {
  const tags = request.get('if-match')?.split(/\s*,\s*/);
  if (!tags || tags.includes('*')) return undefined;
  const { text } = await endpoint.model();
  if (!tags.includes(entityTagOf(text))) throw new ModelChangedError();
  return text;
}
