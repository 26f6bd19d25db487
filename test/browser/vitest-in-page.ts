/** Stands in for vitest when tests are bundled into a page. The assertions are vitest's own. */
import { chai, GLOBAL_EXPECT, JestChaiExpect, setState } from '@vitest/expect';

chai.use(JestChaiExpect);
export const expect = (globalThis[GLOBAL_EXPECT] = chai.expect);
setState({ assertionCalls: 0 }, expect);

const tests = [];
const cleanUps = [];

export const test = (name, run) => tests.push({ name, run });
test.for = (cases) => (name, run) => cases.forEach((value) => test(`${name} (${value})`, () => run(value)));

export const onTestFinished = (cleanUp) => cleanUps.push(cleanUp);

export async function runTests() {
  const outcomes = [];
  for (const { name, run } of tests) {
    const failure = await run().catch((error) => error.stack);
    outcomes.push({ name, failure });
    for (const cleanUp of cleanUps.splice(0)) await cleanUp();
  }
  return outcomes;
}
