/** Runs the W3C test suites (github.com/w3c/rdf-tests) from their manifests against the built product. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { findTests } from './find-tests.js';
import { runTest } from './run-test.js';
import { stopServers } from './servers.js';

const WRONG_CALL = { exitCode: 2 };

const command = new Command('npm run conformance --')
  .argument('[folder]', 'the folder of the suites (default: $TRIMARAN_W3C)')
  .option('--only <text>', 'run the tests whose name contains this, such as sparql11/aggregates', '')
  .parse();
const { only } = command.opts();

const given = command.args[0] ?? process.env.TRIMARAN_W3C;
if (!given) command.error('name the folder of the W3C suites, or set TRIMARAN_W3C', WRONG_CALL);
// npm runs scripts in the package's folder.
const folder = resolve(process.env.INIT_CWD ?? '.', given);
if (!existsSync(folder)) command.error(`there is no folder ${folder}`, WRONG_CALL);
const tests = findTests(folder).filter(({ id }) => id.includes(only));
if (tests.length === 0) command.error(`found no test to run in ${folder}`, WRONG_CALL);

const results = [];
try {
  for (const test of tests) results.push({ ...test, ...(await runTest(test)) });
} finally {
  await stopServers();
}

for (const suite of new Set(tests.map((test) => test.suite))) {
  const own = results.filter((result) => result.suite === suite);
  console.log(`${suite.padEnd(36)} ${countOf(own, 'passed')} of ${own.length}`);
}
printReasons('passed', 'BY VALUE');
printReasons('skipped', 'SKIPPED');
printReasons('failed', 'FAILED');
const totals = ['passed', 'failed', 'skipped'].map((outcome) => `${countOf(results, outcome)} ${outcome}`);
console.log(`\n${totals.join(', ')}`);
process.exitCode = countOf(results, 'failed') > 0 ? 1 : 0;

function countOf(some, outcome) {
  return some.filter((result) => result.outcome === outcome).length;
}

function printReasons(outcome, label) {
  const explained = results.filter((result) => result.outcome === outcome && result.reason !== undefined);
  if (explained.length > 0) console.log();
  for (const { id, reason } of explained) console.log(`${label} ${id}: ${reason.replaceAll('\n', '\n    ')}`);
}
