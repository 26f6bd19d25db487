/** Queries and updates, each on a new repository. */
import assert from 'node:assert/strict';
import { DataFactory } from 'n3';
import { namedNode, Repository } from '../../dist/index.js';
import { parseQuery, resultFormatByMediaType } from '../../dist/internals.js';
import { textOfPieces } from '../support/pieces.js';
import { collectAnswer, parseAnswer, readExpectedAnswer, resultsMediaTypeOf } from './answers.js';
import { assertSameAnswer, assertSameQuads } from './compare.js';
import { NUMBERS_BY_VALUE } from './exceptions.js';
import { runFederationTest } from './federation-tests.js';
import { readBytes, readQuads, readText } from './files.js';

export const ALL_QUADS = 'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';

export async function runQueryTest(test) {
  const action = test.entry.get('action');
  const iri = action.get('query').value;
  if (test.entry.get('feature')?.localName === 'BasicFederatedQuery') return runFederationTest(test);

  const resultIri = test.entry.get('result').value;
  const actual = await withRepository(filesOfQuery(action), async (repository) => {
    const { answer } = await repository.query(readText(iri), { baseIri: iri, strict: true });
    const mediaType = resultsMediaTypeOf(resultIri);
    return mediaType ? writeAndReadBack(answer, mediaType) : collectAnswer(answer);
  });
  const expected = await readExpectedAnswer(resultIri);
  const comparison = comparisonFor(test);
  assertSameAnswer(actual, expected, comparison);
  if (comparison.numbersByValue) {
    const compareExactly = () => assertSameAnswer(actual, expected, { ...comparison, numbersByValue: [] });
    assert.throws(compareExactly, 'it passes term by term, but is listed as compared by value');
  }
}

export async function runUpdateTest({ entry }) {
  const iri = entry.get('action').get('request').value;
  const { rows } = await withRepository(filesOfGraphStore(entry.get('action')), async (repository) => {
    await repository.update(readText(iri), { baseIri: iri, strict: true });
    return collectAnswer((await repository.query(ALL_QUADS)).answer);
  });
  await assertGraphStore(rows, entry.get('result'));
}

export function comparisonFor({ id, entry }) {
  return {
    isOrdered: /\bORDER\s+BY\b/i.test(withoutGroups(readText(entry.get('action').get('query').value))),
    mayDropDuplicates: entry.get('resultCardinality')?.localName === 'LaxCardinality',
    numbersByValue: NUMBERS_BY_VALUE.get(id)?.variables,
  };
}

function withoutGroups(query) {
  const outer = query.replace(/\{[^{}]*\}/g, '');
  return outer === query ? query : withoutGroups(outer);
}

/** A file that FROM or FROM NAMED names is a named graph of the store. */
export function filesOfQuery(action) {
  const iri = action.get('query').value;
  const { dataset = {} } = parseQuery(readText(iri), { baseIri: iri }, { extensions: [] });
  const graphs = [...action.all('graphData'), ...Object.values(dataset).flat()].map(({ value }) => value);
  return [
    ...action.all('data').map(({ value }) => ({ iri: value })),
    ...[...new Set(graphs)].map((graph) => ({ iri: graph, graph })),
  ];
}

export function filesOfGraphStore(description) {
  return [
    ...description.all('data').map(({ value }) => ({ iri: value })),
    ...description.all('graphData').map((data) => ({ iri: data.get('graph').value, graph: data.get('label').value })),
  ];
}

/** `rows` answer `ALL_QUADS`. */
export async function assertGraphStore(rows, description) {
  const expected = [];
  for (const { iri, graph } of filesOfGraphStore(description)) {
    for (const { subject, predicate, object } of await readQuads(iri)) {
      expected.push(DataFactory.quad(subject, predicate, object, graph && DataFactory.namedNode(graph)));
    }
  }
  assertSameQuads(
    rows.map(({ s, p, o, g }) => DataFactory.quad(s, p, o, g)),
    expected,
  );
}

async function withRepository(files, use) {
  const repository = await Repository.open();
  try {
    for (const { iri, graph } of files) {
      await repository.load({ content: readBytes(iri), name: iri }, { baseIri: iri, graph: graph && namedNode(graph) });
    }
    return await use(repository);
  } finally {
    await repository.close();
  }
}

/** An answer goes through the format that it is expected in, which tests that format's writer. */
async function writeAndReadBack(answer, mediaType) {
  return parseAnswer(await textOfPieces(resultFormatByMediaType(mediaType).write(answer)), mediaType);
}
