/** Real servers on loopback, as children of the test. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const START_MILLISECONDS = 240_000;
const running = new Set();

process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

export function programOnPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const program = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (!program) throw new Error(`there is no "${name}" on PATH; docs/scaling.md says how to install it`);
  return program;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export function startProcess(program, args, options = {}) {
  const child = spawn(program, args, options);
  const exited = once(child, 'exit').finally(() => running.delete(child));
  running.add(child);
  let lastOutput = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => (lastOutput = (lastOutput + chunk).slice(-3000)));
  }
  return {
    signal: (name) => child.kill(name),
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
    /** Repeats `attempt` until it gives something. */
    async until(attempt) {
      const end = Date.now() + START_MILLISECONDS;
      let failure;
      while (running.has(child) && Date.now() < end) {
        const result = await attempt().catch((error) => void (failure = error));
        if (result) return result;
        await sleep(200);
      }
      throw new Error(`${program} is not ready: ${failure?.message}\n${lastOutput}`);
    },
  };
}
