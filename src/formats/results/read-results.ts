import { DataError } from '../../base/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../base/limits.js';
import { excerpt } from '../problems.js';
import type { ResultsAnswer, SolutionBatch } from './answer.js';
import { readJson } from './read-json.js';
import { resultFormatByMediaType } from './result-formats.js';
import type { ResultsDocument, Solution } from './results-document.js';

const BATCH_SIZE = 1024;

/**
 * Reads SPARQL results in JSON or XML. Any fault, a cut document included, is a {@link DataError} before the first row.
 * Each call has blank nodes of its own.
 */
export async function readResults(content: string, mediaType: string, limits = DEFAULT_LIMITS): Promise<ResultsAnswer> {
  const { variables, solutions, value } = await readDocument(content.trimStart(), mediaType, limits);
  if (value !== undefined) return { form: 'ask', value };
  if (!solutions) throw new DataError('the SPARQL results have neither solutions nor a boolean');

  // Some endpoints leave variables out of the head.
  const names = new Set(variables);
  for (const solution of solutions) for (const name of solution.keys()) names.add(name);
  return { form: 'select', variables: [...names], batches: inBatches(solutions, [...names]) };
}

async function readDocument(content: string, mediaType: string, limits: Limits): Promise<ResultsDocument> {
  const format = resultFormatByMediaType(mediaType)?.name;
  if (format === 'json') return readJson(content);
  if (format === 'xml') return (await import('./read-xml.js')).readXml(content, limits);
  throw new DataError(`expected SPARQL results in JSON or XML, but the media type is ${excerpt(mediaType)}`);
}

// eslint-disable-next-line @typescript-eslint/require-await -- an answer's batches are asynchronous
async function* inBatches(solutions: readonly Solution[], variables: readonly string[]): AsyncGenerator<SolutionBatch> {
  for (let start = 0; start < solutions.length; start += BATCH_SIZE) {
    const rows = solutions.slice(start, start + BATCH_SIZE);
    yield { size: rows.length, columns: variables.map((name) => rows.map((row) => row.get(name))) };
  }
}
