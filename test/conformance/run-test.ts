import { AssertionError } from 'node:assert';
import { runQueryTest, runUpdateTest } from './evaluation-tests.js';
import { CONTRADICTED, NUMBERS_BY_VALUE, reasonNotRunnable } from './exceptions.js';
import { runProtocolTest } from './protocol-tests.js';
import { runServiceDescriptionTest } from './service-description-tests.js';
import { acceptsSparql, rdfSyntaxRunners, refusesSparql } from './syntax-tests.js';

const RUNNERS = {
  PositiveSyntaxTest: acceptsSparql,
  PositiveSyntaxTest11: acceptsSparql,
  PositiveUpdateSyntaxTest11: acceptsSparql,
  NegativeSyntaxTest: refusesSparql,
  NegativeSyntaxTest11: refusesSparql,
  NegativeUpdateSyntaxTest11: refusesSparql,
  QueryEvaluationTest: runQueryTest,
  CSVResultFormatTest: runQueryTest,
  UpdateEvaluationTest: runUpdateTest,
  ProtocolTest: runProtocolTest,
  GraphStoreProtocolTest: runProtocolTest,
  ServiceDescriptionTest: runServiceDescriptionTest,
  ...rdfSyntaxRunners('NTriples', 'nt'),
  ...rdfSyntaxRunners('NQuads', 'nq'),
  ...rdfSyntaxRunners('Turtle', 'ttl'),
  ...rdfSyntaxRunners('Trig', 'trig'),
  ...rdfSyntaxRunners('XML', 'rdfxml'),
};

/** Gives the outcome, which is `passed`, `failed` or `skipped`, and the reason for all but an exact pass. */
export async function runTest(test) {
  const notRunnable = reasonNotRunnable(test);
  if (notRunnable) return { outcome: 'skipped', reason: notRunnable };
  const run = RUNNERS[test.type];
  if (!run) return { outcome: 'failed', reason: `unknown type of test: ${test.type}` };

  const contradiction = CONTRADICTED.get(test.id);
  try {
    await run(test);
  } catch (error) {
    if (contradiction && error instanceof AssertionError) return { outcome: 'skipped', reason: contradiction };
    return { outcome: 'failed', reason: error.message };
  }
  return contradiction
    ? { outcome: 'failed', reason: 'it passes, but is listed as an exception' }
    : { outcome: 'passed', reason: NUMBERS_BY_VALUE.get(test.id)?.reason };
}
