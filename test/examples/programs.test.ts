import { execFile, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { startTestServer } from '../server/support.js';

const TOKEN = 'a-token-for-the-examples';
/** For a program that ends at once, optimizing costs more than it saves. */
const QUICK_JAVA = { JDK_JAVA_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' };

async function run(program, file, args = [], env = {}) {
  const path = fileURLToPath(new URL(`../../examples/${file}`, import.meta.url));
  const { stdout } = await promisify(execFile)(program, [path, ...args], {
    env: { ...process.env, ...QUICK_JAVA, ...env },
  });
  return stdout.trim().split(/\r?\n/);
}

test('events.js follows labels and a search', async () => {
  const lines = await run(process.execPath, 'events.js');
  expect(lines.filter((line) => /^[+-]/.test(line))).toEqual(['+ Apple', '- Apple', '+ Pear']);
  expect(lines.filter((line) => line.startsWith('found'))).toEqual(['found: []', 'found: [urn:fruit:1]']);
});

const CLIENTS = [
  { program: 'python3', file: 'http_calls.py', output: ['Boskoop apple', 'Williams pear', 'found urn:fruit:1'] },
  { program: 'java', file: 'HttpCalls.java', output: ['"Boskoop apple"', '"Williams pear"', 'found <urn:fruit:1>'] },
];

describe.each(CLIENTS)('$file', ({ program, file, output }) => {
  // Running a source file takes the compiler too.
  const isMissing = spawnSync(program === 'java' ? 'javac' : program, ['--version']).status !== 0;

  test.skipIf(isMissing)('uploads, updates, queries and searches with a token', { timeout: 120_000 }, async () => {
    const { url } = await startTestServer({ token: TOKEN, private: true });
    expect(await run(program, file, [url], { TRIMARAN_TOKEN: TOKEN })).toEqual(output);
    await expect(run(program, file, [url], { TRIMARAN_TOKEN: 'wrong' })).rejects.toThrow(/401: .*the token is wrong/);
  });
});
