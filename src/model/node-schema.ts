/**
 * How a kind of node describes its properties. The builders make JSON Schema:
 *
 *     nodeSchema('An index of names.', {
 *       [SEARCH.indexid]: optional(IRI, 'The id by which searches choose this index.'),
 *       [MDLC.luceneLang]: many(STRING, 'Only literals with one of these language tags.'),
 *       [MDLC.maxDepth]: optional(integer(1), 'The most edges in a path.'),
 *     });
 *
 * It describes a node in this form: an object with an array of `JsonValue` for each property IRI.
 */
import type { Term } from '../rdf/terms.js';
import { MDLC } from './vocabulary.js';

/** One RDF term, with a field for each way in which it can be read. */
export interface JsonValue {
  /** An IRI or a blank node. */
  readonly node?: true;
  /** An IRI or a literal. */
  readonly constant?: true;
  readonly iri?: string;
  /** Any literal, expanded if it is a template. */
  readonly string?: string;
  readonly integer?: number;
  readonly boolean?: boolean;
}

export interface ValueSchema {
  readonly type: 'object';
  /** Completes "must be …". */
  readonly title: string;
  readonly required?: readonly (keyof JsonValue)[];
  readonly properties?: { readonly [Field in keyof JsonValue]?: FieldSchema };
  /** The schema of the node that the value names, for a node that has no `mdlc:type` of its own. */
  readonly contentSchema?: NodeSchema;
}

interface FieldSchema {
  readonly type: 'string' | 'integer';
  readonly enum?: readonly string[];
  readonly minimum?: number;
  readonly maximum?: number;
}

export interface PropertySchema {
  readonly type: 'array';
  readonly description: string;
  readonly minItems: number;
  readonly maxItems?: number;
  readonly items: ValueSchema;
}

export interface NodeSchema {
  readonly type: 'object';
  readonly description: string;
  /** By IRI. */
  readonly properties: Readonly<Record<string, PropertySchema>>;
  readonly required: readonly string[];
}

export interface Pair {
  readonly key: string;
  readonly value: string;
}

/** The values of a node that has passed its schema, by property IRI, in document order. Templates are expanded. */
export interface NodeProperties {
  has(property: string): boolean;
  string(property: string): string | undefined;
  strings(property: string): string[];
  integer(property: string): number | undefined;
  boolean(property: string): boolean | undefined;
  iri(property: string): string | undefined;
  iris(property: string): string[];
  terms(property: string): Term[];
  pairs(property: string): Pair[];
}

export function nodeSchema(description: string, properties: NodeSchema['properties']): NodeSchema {
  const required = Object.keys(properties).filter((property) => properties[property].minItems > 0);
  return { type: 'object', description, properties, required };
}

/** Exactly one value. */
export function one(items: ValueSchema, description: string): PropertySchema {
  return { type: 'array', description, minItems: 1, maxItems: 1, items };
}

/** At most one value. */
export function optional(items: ValueSchema, description: string): PropertySchema {
  return { type: 'array', description, minItems: 0, maxItems: 1, items };
}

/** Any number of values. */
export function many(items: ValueSchema, description: string): PropertySchema {
  return { type: 'array', description, minItems: 0, items };
}

/** At least one value. */
export function some(items: ValueSchema, description: string): PropertySchema {
  return { type: 'array', description, minItems: 1, items };
}

export const STRING: ValueSchema = { type: 'object', title: 'a string', required: ['string'] };
export const BOOLEAN: ValueSchema = { type: 'object', title: 'true or false', required: ['boolean'] };
export const IRI: ValueSchema = { type: 'object', title: 'an IRI', required: ['iri'] };
export const TERM: ValueSchema = { type: 'object', title: 'an IRI or a literal', required: ['constant'] };
export const ANYTHING: ValueSchema = { type: 'object', title: 'any value' };
export const NODE: ValueSchema = { type: 'object', title: 'an IRI or a [ … ] block', required: ['node'] };

export const PAIR_SCHEMA = nodeSchema('A key with its value.', {
  [MDLC.paramKey]: one(STRING, 'The key.'),
  [MDLC.paramValue]: one(STRING, 'The value.'),
});

/** `[ mdlc:paramKey "…" ; mdlc:paramValue "…" ]` */
export const PAIR: ValueSchema = {
  ...NODE,
  title: 'a [ mdlc:paramKey … ; mdlc:paramValue … ] block',
  contentSchema: PAIR_SCHEMA,
};

/** The bounds are included. */
export function integer(minimum?: number, maximum?: number): ValueSchema {
  return {
    type: 'object',
    title: `an integer${describeRange(minimum, maximum)}`,
    required: ['integer'],
    properties: { integer: { type: 'integer', minimum, maximum } },
  };
}

function describeRange(minimum?: number, maximum?: number): string {
  if (minimum === undefined) return maximum === undefined ? '' : ` of at most ${maximum}`;
  return maximum === undefined ? ` of at least ${minimum}` : ` from ${minimum} to ${maximum}`;
}

export function oneOfStrings(strings: readonly string[]): ValueSchema {
  return { ...STRING, properties: { string: { type: 'string', enum: strings } } };
}

export function oneOfIris(iris: readonly string[]): ValueSchema {
  return { ...IRI, properties: { iri: { type: 'string', enum: iris } } };
}
