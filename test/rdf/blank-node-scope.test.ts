import { expect, test } from 'vitest';
import { writableLabel } from '../../src/formats/term-syntax.js';
import { BlankNodeScope } from '../../src/rdf/blank-node-scope.js';

test('labels that are read again keep their length, and stay apart from all others', () => {
  const scopes = [new BlankNodeScope(), new BlankNodeScope()];
  const dumped = scopes
    .flatMap((scope) => [scope.labelled('x'), scope.labelled('a.b'), scope.labelled('a-2e-b'), scope.fresh()])
    .map(({ value }) => writableLabel(value));
  const scope = new BlankNodeScope();
  const read = () => dumped.map((label) => scope.labelled(label).value);
  expect(read()).toEqual(read());
  expect(read().map(({ length }) => length)).toEqual(dumped.map(({ length }) => length));

  const own = [scope.labelled('x'), scope.labelled('b00000000000000_x'), scope.fresh()].map(({ value }) => value);
  expect(new Set([...dumped, ...read(), ...own]).size).toBe(19);
});
