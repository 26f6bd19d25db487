/** Answers as plain data: `{ value }` for ASK, `{ quads }` for a graph, `{ variables, rows }` for SELECT. */
import { DataFactory } from 'n3';
import { readResults } from '../../dist/internals.js';
import { parseWithN3, readQuads, readText } from './files.js';
import { Resource } from './resource.js';

export const RESULTS_MEDIA_TYPES = {
  srx: 'application/sparql-results+xml',
  srj: 'application/sparql-results+json',
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
};

export function resultsMediaTypeOf(iri) {
  return RESULTS_MEDIA_TYPES[iri.split('.').at(-1)];
}

export async function readExpectedAnswer(iri) {
  const mediaType = resultsMediaTypeOf(iri);
  if (mediaType) return parseAnswer(readText(iri), mediaType);
  const quads = await readQuads(iri);
  const [resultSet] = Resource.allOfType(quads, 'ResultSet');
  return resultSet ? answerOfResultSet(resultSet) : { quads };
}

export async function parseAnswer(text, contentType) {
  const [mediaType] = contentType.split(';');
  if (mediaType === RESULTS_MEDIA_TYPES.csv) return parseCsv(text);
  if (mediaType === RESULTS_MEDIA_TYPES.tsv) return parseTsv(text);
  if (mediaType.includes('sparql-results')) return collectAnswer(await readResults(text, mediaType));
  return { quads: parseWithN3(text) };
}

/** Reads one of the product's streaming answers to its end. */
export async function collectAnswer(answer) {
  if (answer.form === 'ask') return { value: answer.value };
  const batches = [];
  for await (const batch of answer.batches) batches.push(batch);
  if (answer.form !== 'select') return { quads: batches.flat() };

  const records = batches.flatMap(({ size, columns }) =>
    Array.from({ length: size }, (_, row) => columns.map((column) => column[row])),
  );
  return tableOf(answer.variables, records);
}

function tableOf(variables, records) {
  const rowOf = (terms) =>
    Object.fromEntries(variables.map((name, at) => [name, terms[at]]).filter(([, term]) => term));
  return { variables, rows: records.map(rowOf) };
}

function answerOfResultSet(resultSet) {
  if (resultSet.get('boolean')) return { value: resultSet.get('boolean').value === 'true' };
  const indexOf = (solution) => Number(solution.get('index')?.value ?? 0);
  const pairOf = (binding) => [binding.get('variable').value, binding.get('value').term];
  return {
    variables: resultSet.all('resultVariable').map(({ value }) => value),
    rows: resultSet
      .all('solution')
      .sort((left, right) => indexOf(left) - indexOf(right))
      .map((solution) => Object.fromEntries(solution.all('binding').map(pairOf))),
  };
}

function linesOf(text) {
  return text.replace(/\r?\n$/, '').split(/\r?\n/);
}

/** CSV keeps no kinds of term, so a field stands for itself, quotes included. Only blank node labels may differ. */
function parseCsv(text) {
  const termOf = (field) =>
    field.startsWith('_:') ? DataFactory.blankNode(field.slice(2)) : DataFactory.literal(field);
  const commaOutsideQuotes = /,(?=(?:[^"]*"[^"]*")*[^"]*$)/;
  const [variables, ...records] = linesOf(text).map((line) => line.split(commaOutsideQuotes));
  return tableOf(
    variables,
    records.map((fields) => fields.map(termOf)),
  );
}

function parseTsv(text) {
  const termOf = (field) => {
    if (field.startsWith('_:')) return DataFactory.blankNode(field.slice(2));
    return field === '' ? undefined : parseWithN3(`<urn:s> <urn:p> ${field} .`)[0].object;
  };
  const [header, ...records] = linesOf(text).map((line) => line.split('\t'));
  return tableOf(
    header.map((name) => name.replace(/^\?/, '')),
    records.map((fields) => fields.map(termOf)),
  );
}
