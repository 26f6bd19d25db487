import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { writableLabel } from '../../src/formats/term-syntax.js';
import { writeRdf } from '../../src/formats/write-rdf.js';
import { BlankNodeScope } from '../../src/rdf/blank-node-scope.js';
import { readQuads } from '../formats/helpers.js';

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

test.each(['nq', 'ttl', 'trig', 'rdfxml', 'jsonld'])('labels keep their length through %s', async (syntax) => {
  const lengthsIn = (quads) => quads.map(({ object }) => object.value.length).sort();
  const quads = await readQuads({ content: '<urn:s> <urn:x:p> _:a, _:a.b, [] .' });
  const again = await readQuads({ content: await text(writeRdf([quads], syntax)), syntax });
  expect(lengthsIn(again)).toEqual(lengthsIn(quads));
});
