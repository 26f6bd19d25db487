/** Has ajv check a node, and puts what it finds into plain words. */
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import type { Place } from '../../base/errors.js';
import { didYouMean } from '../did-you-mean.js';
import type { JsonValue, NodeSchema, ValueSchema } from '../node-schema.js';
import { MDLC } from '../vocabulary.js';
import type { PropertyValue } from './checked-node.js';
import type { ModelGraph } from './model-graph.js';

export interface NodeToCheck {
  /** What messages call the node. */
  readonly label: string;
  readonly place: Place;
  readonly values: readonly PropertyValue[];
}

export interface SchemaFault {
  readonly place: Place;
  readonly cause: string;
  /** Set if the fault is in one value, and not in how many there are. */
  readonly value?: PropertyValue;
}

export type SchemaCheck = typeof schemaFaults;

const HINTS_FOR_SEVERAL = new Map([
  [MDLC.node, '; an mdlc:linkedSailNode puts several side by side'],
  [MDLC.paramLink, '; an mdlc:linkedSailNode puts several side by side'],
  [MDLC.paramFilter, '; mdlc:paramFilterAnd and mdlc:paramFilterOr combine filters'],
]);

let ajv: Ajv | undefined;

/** ajv compiles a schema at its first use and remembers it. Each new process pays for that, so the extras are off. */
function validatorOf(schema: NodeSchema): ValidateFunction {
  ajv ??= new Ajv({ allErrors: true, messages: false, meta: false, validateSchema: false, code: { optimize: false } });
  return ajv.compile(schema);
}

export function schemaFaults(node: NodeToCheck, schema: NodeSchema, graph: ModelGraph): SchemaFault[] {
  const json: Record<string, JsonValue[]> = {};
  for (const value of node.values) (json[value.statement.predicate] ??= []).push(value.json);
  const validate = validatorOf(schema);
  validate(json);
  return (validate.errors ?? []).map((error) => explain(error, node, schema, graph));
}

function explain(error: ErrorObject, node: NodeToCheck, schema: NodeSchema, graph: ModelGraph): SchemaFault {
  if (error.instancePath === '') {
    const missing = String(error.params.missingProperty);
    const { description } = schema.properties[missing];
    const meaning = description.charAt(0).toLowerCase() + description.slice(1).replace(/\.$/, '');
    return { place: node.place, cause: `${node.label} needs ${graph.showIri(missing)} (${meaning})` };
  }

  const [, pointer, position] = error.instancePath.split('/');
  const property = pointer.replaceAll('~1', '/').replaceAll('~0', '~');
  const name = graph.showIri(property);
  const values = node.values.filter(({ statement }) => statement.predicate === property);
  if (error.keyword === 'maxItems') {
    const [first, second] = values.map(({ statement }) => statement.place);
    const cause = `${node.label} takes only one ${name}, and has one on line ${first.line} already`;
    return { place: second, cause: cause + (HINTS_FOR_SEVERAL.get(property) ?? '') };
  }
  const value = values[Number(position)];
  const problem = explainValue(value, schema.properties[property].items, graph);
  return { place: value.statement.place, cause: `${name} ${problem}`, value };
}

function explainValue({ statement, json }: PropertyValue, expected: ValueSchema, graph: ModelGraph): string {
  const found = graph.show(statement.object);
  const written = json.iri ?? json.string ?? '';
  const iris = expected.properties?.iri?.enum;
  if (iris) return `cannot be ${found}; ${didYouMean(written, iris, graph.showIri)}`;
  const strings = expected.properties?.string?.enum;
  if (strings) return `cannot be ${found}; ${didYouMean(written, strings, (choice) => `"${choice}"`)}`;

  const problem = `must be ${expected.title}, not ${found}`;
  const field = expected.required?.at(0);
  const looksRight = field !== undefined && BARE_FORMS[field]?.test(json.string ?? '');
  return looksRight && /^".*"$/.test(found) ? `${problem}; write it without quotes` : problem;
}

/** What a value looks like if it was put in quotes by mistake. */
const BARE_FORMS: { readonly [Field in keyof JsonValue]?: RegExp } = {
  integer: /^\d+$/,
  boolean: /^(true|false)$/,
  iri: /^\w*:[\w-]+$/,
  node: /^\w*:[\w-]+$/,
};
