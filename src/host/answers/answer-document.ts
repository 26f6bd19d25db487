/** Which document a query's answer becomes. */
import { isGraphAnswer, type ResultsAnswer, solutionsOf } from '../../formats/results/answer.js';
import type { Piece } from '../../formats/results/write-document.js';
import { writeJson } from '../../formats/results/write-json.js';
import { QLEVER_JSON_TYPE } from '../../formats/results/write-qlever-json.js';
import { writeRdf } from '../../formats/write-rdf.js';
import type { QueryResult } from '../../repository/results/query-result.js';
import type { QueryRequest } from '../endpoint.js';
import { chooseGraphSyntax, chooseResultFormat, prefersQleverJson } from './choose-format.js';
import { qendpointPlan } from './dialects/qendpoint-plan.js';
import { CountedRows, qleverDocument } from './dialects/qlever-answer.js';

/** QLever's web page offers these downloads for a graph too. */
const TABLE_TYPES = ['text/csv', 'text/tab-separated-values'];

export interface Document {
  readonly mediaType: string;
  readonly pieces: AsyncIterable<Piece>;
}

export type DocumentRequest = Partial<Pick<QueryRequest, 'text' | 'accept' | 'withPlan' | 'qlever'>>;

/** Whether the document will show the plan, so that the query must be measured. */
export function showsPlan({ accept, withPlan = false }: DocumentRequest): boolean {
  return withPlan || prefersQleverJson(accept);
}

/** @param start When the request began, by `performance.now()`. */
export function answerDocument(result: QueryResult, request: DocumentRequest, start: number): Document {
  const { answer, prefixes } = result;
  const { accept, text = '', withPlan, qlever } = request;
  const elapsedMs = () => Math.ceil(performance.now() - start);
  if (prefersQleverJson(accept)) {
    return { mediaType: QLEVER_JSON_TYPE, pieces: qleverDocument(result, { text, send: qlever?.send, elapsedMs }) };
  }
  if (isGraphAnswer(answer) && qlever && TABLE_TYPES.includes(accept ?? '')) {
    const { format, mediaType } = chooseResultFormat(accept);
    return { mediaType, pieces: format.write(solutionsOf(answer), { prefixes }) };
  }
  if (isGraphAnswer(answer)) {
    const { format, mediaType } = chooseGraphSyntax(accept);
    return { mediaType, pieces: writeRdf(answer.batches, format, { prefixes }) };
  }
  const { format, mediaType } = chooseResultFormat(accept);
  if (format.name === 'json' && withPlan) {
    return { mediaType, pieces: writeJson(answer, { tail: () => ({ plan: qendpointPlan(result.explanation()) }) }) };
  }
  if (format.name === 'json' && qlever) return { mediaType, pieces: jsonWithMeta(answer, qlever.send, elapsedMs) };
  return { mediaType, pieces: format.write(answer, { prefixes }) };
}

function jsonWithMeta(answer: ResultsAnswer, send: number | undefined, elapsedMs: () => number): AsyncIterable<Piece> {
  const rows = answer.form === 'select' ? new CountedRows(answer, send) : undefined;
  const tail = () => ({ meta: { 'query-time-ms': elapsedMs(), 'result-size-total': rows?.total ?? 1 } });
  return writeJson(rows?.solutions ?? answer, { tail });
}
