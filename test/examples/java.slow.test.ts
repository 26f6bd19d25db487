/** Each run of a source file waits for the compiler. */
import { test } from 'vitest';
import { expectClientToWork, isMissing } from './support.js';

test.skipIf(isMissing('javac'))('HttpCalls.java uploads, updates, queries and searches with a token', () =>
  expectClientToWork('java', 'HttpCalls.java', ['"Boskoop apple"', '"Williams pear"', 'found <urn:fruit:1>']),
);
