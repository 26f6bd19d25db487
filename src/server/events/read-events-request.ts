import { excerpt } from '../../formats/problems.js';
import type { EventsRequest } from '../../host/endpoint.js';
import type { Parameters } from '../http/parameters.js';
import { HttpError } from '../http/problems.js';
import { boundValuesOf, datasetOf } from '../sparql/sparql-calls.js';

const PARAMETERS = {
  query: ['query', 'base', 'default-graph-uri', 'named-graph-uri'],
  node: ['node', 'graph', 'default'],
  pattern: ['subject', 'predicate', 'object', 'graph', 'default'],
};

export function readEventsRequest(parameters: Parameters): EventsRequest {
  const [text, node] = [parameters.one('query'), parameters.one('node')];
  if (text !== undefined) {
    refuseOthers(parameters, 'query');
    const [dataset, bindings] = [datasetOf('query', parameters), boundValuesOf(parameters)];
    return { query: { text, baseIri: parameters.base(), dataset, bindings } };
  }
  refuseOthers(parameters, node === undefined ? 'pattern' : 'node');
  const [subject, predicate, object, graph] = PARAMETERS.pattern.map((name) => parameters.one(name));
  return { pattern: { node, subject, predicate, object, graph, defaultGraph: parameters.has('default') } };
}

/** A misspelt parameter would otherwise subscribe to everything. */
function refuseOthers(parameters: Parameters, kind: keyof typeof PARAMETERS): void {
  const isKnown = (name: string) => PARAMETERS[kind].includes(name) || (kind === 'query' && name.startsWith('$'));
  const other = parameters.names().find((name) => !isKnown(name));
  if (other === undefined) return;
  const known = PARAMETERS[kind].join(', ');
  throw new HttpError(400, `the events of a ${kind} have no parameter ${excerpt(other)}; they take ${known}`);
}
