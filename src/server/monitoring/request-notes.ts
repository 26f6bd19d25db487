/** What is learnt about a request on its way, for the log and the metrics. */
import type { ServerResponse } from 'node:http';

export const REQUEST_ID_HEADER = 'X-Request-Id';

export const QUEUE_BY_OPERATION = {
  query: 'queries',
  dump: 'queries',
  backup: 'queries',
  verify: 'queries',
  update: 'writes',
  load: 'writes',
  clear: 'writes',
  corpus: 'writes',
} as const;

export type WorkKind = keyof typeof QUEUE_BY_OPERATION;

export interface RequestNotes {
  operation?: WorkKind;
  /** The start of a query or an update. */
  text?: string;
  /** Whether it is meant to go on until the client leaves. */
  isEndless?: boolean;
  /** Why it failed. */
  problem?: string;
}

const NOTES = Symbol('notes');

export function notesOf(response: ServerResponse & { [NOTES]?: RequestNotes }): RequestNotes {
  return (response[NOTES] ??= {});
}

export function requestIdOf(response: ServerResponse): string {
  return String(response.getHeader(REQUEST_ID_HEADER));
}
