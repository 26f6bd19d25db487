import { expect, test } from 'vitest';
import { onOneLine } from '../../../src/cli/console/history.js';
import { joinUpdates, StatementReader } from '../../../src/cli/console/statements.js';

const cases = [
  { name: 'ends at a last semicolon', input: 'ASK {};\nASK\n{} ; # done', ended: ['ASK {}', 'ASK\n{} '] },
  { name: 'goes on inside braces', input: 'ASK { ?s ?p ?o ;\n?q ?r };', ended: ['ASK { ?s ?p ?o ;\n?q ?r }'] },
  { name: 'goes on inside parentheses', input: 'SELECT (GROUP_CONCAT(?x ;', ended: [] },
  { name: 'is not ended by a comment', input: 'ASK {} # ;', ended: [] },
  { name: 'sees no comment in an IRI', input: 'CLEAR GRAPH <urn:a#b>;', ended: ['CLEAR GRAPH <urn:a#b>'] },
  { name: 'sees no bracket in a string', input: `ASK { ?s ?p "{\\"", '(' };`, ended: [`ASK { ?s ?p "{\\"", '(' }`] },
  {
    name: 'stays in a long string',
    input: 'ASK { ?s ?p """};\n.quit\n"};\n"""};',
    ended: ['ASK { ?s ?p """};\n.quit\n"};\n"""}'],
  },
  { name: 'takes an escaped semicolon for part of a name', input: 'DESCRIBE ex:a\\;', ended: [] },
  { name: 'lets the parser see a missing parenthesis', input: 'ASK { FILTER(1 };', ended: ['ASK { FILTER(1 }'] },
  {
    name: 'takes a dot for a command only at the start',
    input: '# note\n\n.use a\nASK { ?s ?p ?o\n. }',
    ended: ['.use a'],
  },
];
for (const { name, input, ended } of cases) {
  test(`a statement ${name}`, () => {
    expect(new StatementReader().read(input.split('\n')).map(({ text }) => text)).toEqual(ended);
  });
}

test('updates in a row are joined, and keep their lines', () => {
  const lines = ['CLEAR ALL;', '', 'CLEAR', 'NAMED;', 'CLEAR DEFAULT;', 'EXPLAIN CLEAR ALL;', 'ASK {};'];
  expect(joinUpdates(new StatementReader().read(lines)).map(({ text, line }) => [line, text])).toEqual([
    [1, 'CLEAR ALL;\n\nCLEAR\nNAMED;\nCLEAR DEFAULT'],
    [6, 'EXPLAIN CLEAR ALL'],
    [7, 'ASK {}'],
  ]);
});

test('the history has a statement on one line, with the same meaning', () => {
  expect(onOneLine('ASK { # why\n  <a#b> ?p """x  #\ny""" }')).toBe('ASK { <a#b> ?p """x  #\\ny""" }');
});
