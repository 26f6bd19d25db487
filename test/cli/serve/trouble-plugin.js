/** Makes trouble in a server's threads, and tells of it through files in the current folder. */
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import process from 'node:process';

const iri = (value) => ({ termType: 'NamedNode', value });

/** The file `steps` grows for as long as the function or the parser is at work. */
function step(value) {
  appendFileSync('steps', '.');
  return value;
}

function* parse() {
  for (let count = 0; ; count++)
    yield step({ subject: iri('urn:s'), predicate: iri('urn:p'), object: iri(`urn:${count}`) });
}

/** Keeps its thread, without a pause, until the file `release` appears. */
function hold(term) {
  writeFileSync('held', '');
  while (!existsSync('release')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  return term;
}

export default {
  name: 'trouble',
  functions: { 'urn:step': step, 'urn:hold': hold, 'urn:exit': () => process.exit(3) },
  parsers: [{ name: 'endless', mediaTypes: ['text/endless'], extensions: [], parse }],
};
