/** Has ajv check a request against the schemas that describe its route. */
import { createRequire } from 'node:module';
import type { Ajv, ErrorObject, SchemaObject } from 'ajv';
import type { Request } from 'express';
import { excerpt } from '../../formats/problems.js';
import { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import type { Operation } from './operation.js';

let ajv: Ajv | undefined;

/** Strict about names, since a mistyped `dry-run` would drop indexes. */
export function checkParameters(request: Request, { parameters: described = {} }: Operation): void {
  const parameters = new Parameters(request);
  const known = Object.keys(described);
  const unknown = parameters.names().find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const taken = known.map((name) => `"${name}"`).join(', ') || 'none';
    throw new HttpError(400, `unknown parameter ${excerpt(unknown)}; this route takes ${taken}`);
  }
  for (const [name, { description, schema, required }] of Object.entries(described)) {
    const subject = `the parameter "${name}"`;
    if (parameters.has(name)) {
      check(schema.type === 'array' ? parameters.all(name) : parameters.one(name), schema, subject);
    } else if (required) {
      throw new HttpError(400, `give ${subject}: ${description}`);
    }
  }
}

/** Gives the value, which the caller may then take to be of the type that the schema describes. */
export function parseJsonBody(text: string, schema: SchemaObject): unknown {
  const example = (schema.examples as unknown[] | undefined)?.at(0);
  const advice = example === undefined ? '' : `; send an object such as ${JSON.stringify(example)}`;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new HttpError(400, `the body is not JSON${advice}`);
  }
  check(value, schema, 'the body', advice);
  return value;
}

function check(value: unknown, schema: SchemaObject, subject: string, advice = ''): void {
  // ajv compiles a schema at its first use and remembers it.
  ajv ??= createAjv();
  const validate = ajv.compile(schema);
  const fault = validate(value) ? undefined : validate.errors?.at(0);
  if (!fault) return;
  const place = fault.instancePath && ` at ${excerpt(fault.instancePath)}`;
  throw new HttpError(400, `${subject}${place} ${describeFault(fault)}${advice}`);
}

/** Most servers never need ajv here, and it is slow to load. */
function createAjv(): Ajv {
  const { Ajv } = createRequire(import.meta.url)('ajv') as typeof import('ajv');
  return new Ajv({ allowUnionTypes: true, meta: false, validateSchema: false });
}

function describeFault({ keyword, params, message = 'is wrong' }: ErrorObject): string {
  if (keyword === 'type') return `must be of the type ${String(params.type).replaceAll(',', ' or ')}`;
  if (keyword === 'minLength' && params.limit === 1) return 'must not be empty';
  if (keyword !== 'enum') return message;
  return `must be ${(params.allowedValues as string[]).filter((value) => value !== '').join(' or ')}`;
}
