import { execFile, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { startTestServer } from '../server/support.js';

const TOKEN = 'a-token-for-the-examples';

export const isMissing = (program) => spawnSync(program, ['--version']).status !== 0;

export async function run(program, file, args = [], env = {}) {
  const path = fileURLToPath(new URL(`../../examples/${file}`, import.meta.url));
  const { stdout } = await promisify(execFile)(program, [path, ...args], {
    env: { ...process.env, ...env },
  });
  return stdout.trim().split(/\r?\n/);
}

/** The client prints these lines with the right token, and the server's reason with a wrong one. */
export async function expectClientToWork(program, file, output) {
  const { url } = await startTestServer({ token: TOKEN, private: true });
  expect(await run(program, file, [url], { TRIMARAN_TOKEN: TOKEN })).toEqual(output);
  await expect(run(program, file, [url], { TRIMARAN_TOKEN: 'wrong' })).rejects.toThrow(/401: .*the token is wrong/);
}
