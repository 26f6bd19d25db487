/** The JSON that the admin routes take and give. */
import type { SchemaObject } from 'ajv';
import { BOOLEAN, COUNT, listOf, object, TEXT, TEXTS } from './operation.js';

export const TIME: SchemaObject = { type: 'string', format: 'date-time' };

export const PREFIXES: SchemaObject = { type: 'object', additionalProperties: TEXT };

export const PREFIX_CHANGES: SchemaObject = {
  type: 'object',
  additionalProperties: { type: ['string', 'null'] },
  examples: [{ ex: 'http://example.org/' }],
};

export const JOB = object({
  id: TEXT,
  kind: TEXT,
  state: { enum: ['running', 'cancelling', 'done', 'failed', 'cancelled'] },
  startedAt: TIME,
  endedAt: TIME,
  progress: object(),
  result: {},
  error: TEXT,
});

export const WORK = object({
  id: TEXT,
  operation: TEXT,
  state: { enum: ['running', 'sending', 'cancelling'] },
  startedAt: TIME,
  elapsedMs: COUNT,
  client: TEXT,
  text: TEXT,
});

export const STATUS = object({
  quads: COUNT,
  terms: COUNT,
  bytes: COUNT,
  indexes: listOf(
    object({
      name: TEXT,
      id: TEXT,
      type: TEXT,
      kind: TEXT,
      entries: COUNT,
      bytes: COUNT,
      delivery: object({ pending: COUNT, problem: TEXT }),
    }),
  ),
  corpus: object(),
  files: object({ statements: TEXTS, corpus: TEXTS }),
  model: object(),
  jobs: listOf(JOB),
  queries: listOf(WORK),
});

export const MODEL_PLAN = object({
  valid: BOOLEAN,
  diagnostics: listOf(object()),
  kept: TEXTS,
  built: TEXTS,
  dropped: TEXTS,
  warnings: TEXTS,
});

export const PROBLEM = object({
  title: TEXT,
  status: COUNT,
  detail: TEXT,
  requestId: TEXT,
  cause: TEXT,
  file: TEXT,
  line: COUNT,
  column: COUNT,
});
