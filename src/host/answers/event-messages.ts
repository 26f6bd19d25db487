/** Events as JSON, with terms as in SPARQL's JSON results. */
import { termToJson } from '../../formats/results/write-json.js';
import type { Quad } from '../../rdf/terms.js';
import type { NodeEvent } from '../../repository/events/node-observation.js';
import type { QuadEvent } from '../../repository/events/quad-events.js';
import type { AnswerEvent } from '../../repository/events/query-observation.js';
import type { Row } from '../../repository/results/row.js';
import type { EventMessage } from '../endpoint.js';

export function quadMessage({ type, version, added, removed, isLast }: QuadEvent): EventMessage {
  if (type === 'reset') return { type, reached: version, json: JSON.stringify({ version }) };
  const json = `{"version":${version},"isLast":${isLast},"added":${quadsJson(added)},"removed":${quadsJson(removed)}}`;
  return { type, reached: isLast ? version : undefined, json };
}

export function nodeMessage({ version, quads }: NodeEvent): EventMessage {
  return { type: 'node', reached: version, json: `{"version":${version},"quads":${quadsJson(quads)}}` };
}

export function answerMessage(event: AnswerEvent): EventMessage {
  const { version, warnings } = event;
  const json = `{"version":${version},"warnings":${JSON.stringify(warnings)},${answerMembers(event)}}`;
  return { type: 'answer', reached: version, json };
}

function answerMembers({ form, variables, rows, value, quads }: AnswerEvent): string {
  if (form === 'ask') return `"head":{},"boolean":${value}`;
  if (form !== 'select') return `"quads":${quadsJson(quads)}`;
  return `"head":{"vars":${JSON.stringify(variables)}},"results":{"bindings":[${rows.map(rowJson).join(',')}]}`;
}

function rowJson(row: Row): string {
  return `{${Array.from(row, ([{ value }, term]) => `${JSON.stringify(value)}:${termToJson(term)}`).join(',')}}`;
}

function quadsJson(quads: readonly Quad[]): string {
  return `[${quads.map(quadJson).join(',')}]`;
}

function quadJson({ subject, predicate, object, graph }: Quad): string {
  const triple = `"subject":${termToJson(subject)},"predicate":${termToJson(predicate)},"object":${termToJson(object)}`;
  return graph.termType === 'DefaultGraph' ? `{${triple}}` : `{${triple},"graph":${termToJson(graph)}}`;
}
