/** How an admin route is described. The description is served as OpenAPI, and checks the route's input. */
import type { SchemaObject } from 'ajv';
import type { Role } from '../access/tokens.js';
import type { Method } from '../http/routes.js';

export interface Operation {
  readonly id: string;
  readonly method: Method;
  /** A part that varies is written `{name}`. */
  readonly path: string;
  readonly summary: string;
  /** By default `admin`. */
  readonly role?: Role;
  /** A read-only server allows it, though it is not a GET. */
  readonly changesNothing?: boolean;
  /** It answers 201. */
  readonly creates?: boolean;
  /** It honours `If-Match`. */
  readonly isConditional?: boolean;
  /** With `Prefer: respond-async`, it answers at once with a job. */
  readonly isJob?: boolean;
  /** Those of the URL's query. Any other is refused. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  readonly body?: Content & { readonly isOptional?: boolean };
  /** Without it, the status is 204. */
  readonly answer?: Content;
}

export interface Parameter {
  readonly description: string;
  /** Of a string, or of an array of them if the parameter may be repeated. */
  readonly schema: SchemaObject;
  readonly required?: boolean;
}

export interface Content {
  readonly description: string;
  readonly mediaType: string;
  readonly schema: SchemaObject;
}

export const TEXT: SchemaObject = { type: 'string' };
export const TEXTS: SchemaObject = { type: 'array', items: TEXT };
export const COUNT: SchemaObject = { type: 'integer', minimum: 0 };
export const BOOLEAN: SchemaObject = { type: 'boolean' };
/** A parameter that is on when it has no value. */
export const SWITCH: SchemaObject = { type: 'string', enum: ['', 'true', 'false'] };

export function object(properties: Readonly<Record<string, SchemaObject>> = {}): SchemaObject {
  return { type: 'object', properties };
}

export function listOf(items: SchemaObject): SchemaObject {
  return { type: 'array', items };
}

export function json(description: string, schema = object()): Content {
  return { description, mediaType: 'application/json', schema };
}
