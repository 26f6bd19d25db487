/** Terms must be the same, up to a renaming of blank nodes. Each function throws if they are not. */
import assert from 'node:assert/strict';
import { DataFactory, termToId } from 'n3';
import { isomorphic } from 'rdf-isomorphic';

const { blankNode, literal, namedNode, quad } = DataFactory;
const NUMBER_TYPE = /XMLSchema#(integer|decimal|float|double)$/;

export function assertSameQuads(actual, expected) {
  if (isomorphic(actual, expected)) return;
  const lineOf = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(termToId).join(' ');
  assert.fail(describeDifference(actual.map(lineOf), expected.map(lineOf)));
}

/** Under `mayDropDuplicates`, which is for REDUCED, a row comes at least once and no more often than expected. */
export function assertSameAnswer(actual, expected, { isOrdered, mayDropDuplicates, numbersByValue = [] } = {}) {
  assert.deepEqual(Object.keys(actual), Object.keys(expected), 'the answer is of another form');
  if (expected.quads) return assertSameQuads(actual.quads, expected.quads);
  if (!expected.rows) return assert.equal(actual.value, expected.value);

  assert.deepEqual(actual.variables.toSorted(), expected.variables.toSorted());
  const [found, wanted] = [actual, expected].map(({ rows }) =>
    rows.map((row) => withNumberValues(row, numbersByValue)),
  );
  if (!mayDropDuplicates) return assertSameRows(found, wanted, isOrdered);

  assertSameRows(distinctRows(found), distinctRows(wanted), isOrdered);
  for (const row of found) assert.ok(countOf(row, found) <= countOf(row, wanted), `too often: ${textOf(row)}`);
}

function assertSameRows(actual, expected, isOrdered) {
  if (isomorphic(quadsOfRows(actual, isOrdered), quadsOfRows(expected, isOrdered))) return;
  const linesOf = (rows) => rows.map((row, index) => (isOrdered ? `${index + 1}. ${textOf(row)}` : textOf(row)));
  assert.fail(describeDifference(linesOf(actual), linesOf(expected)));
}

/** Each row is a blank node of its own, so that equal rows count separately. */
function quadsOfRows(rows, isOrdered) {
  return rows.flatMap((row, index) => {
    const node = blankNode(`row ${index}`);
    const bindings = Object.entries(row).map(([name, term]) => quad(node, namedNode(`variable:${name}`), term));
    return [quad(node, namedNode('row:position'), literal(isOrdered ? String(index) : 'any')), ...bindings];
  });
}

function withNumberValues(row, variables) {
  const byValue = (term) => {
    const isNumber = NUMBER_TYPE.test(term.datatype?.value ?? '') && !Number.isNaN(Number(term.value));
    return isNumber ? literal(String(Number(term.value)), term.datatype) : term;
  };
  return Object.fromEntries(
    Object.entries(row).map(([name, term]) => [name, variables.includes(name) ? byValue(term) : term]),
  );
}

function textOf(row) {
  const bindings = Object.entries(row).map(([name, term]) => `?${name}=${termToId(term)}`);
  return bindings.sort().join(' ');
}

function distinctRows(rows) {
  return [...new Map(rows.map((row) => [textOf(row), row])).values()];
}

function countOf(row, rows) {
  return rows.filter((other) => textOf(other) === textOf(row)).length;
}

function describeDifference(actual, expected) {
  return [
    `found ${actual.length}, expected ${expected.length}`,
    ...expected.filter((line) => !actual.includes(line)).map((line) => `missing    ${line}`),
    ...actual.filter((line) => !expected.includes(line)).map((line) => `unexpected ${line}`),
  ].join('\n');
}
