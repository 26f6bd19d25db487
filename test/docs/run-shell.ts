/** Runs an example in bash. There `trimaran` is a function that calls back into this process, which is much quicker. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';

const PREAMBLE = readFileSync(new URL('shell.sh', import.meta.url), 'utf8');

export async function runShell(session, script) {
  const calls = join(session.folder, '.calls');
  mkdirSync(calls, { recursive: true });
  const shell = spawn('bash', ['--norc', '-c', `${PREAMBLE}\n${script}`], {
    cwd: session.folder,
    env: { PATH: process.env.PATH, CALLS: calls },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  try {
    const ends = [text(shell.stdout), text(shell.stderr), once(shell, 'exit'), answerCalls(session, shell.stdio[3])];
    const [stdout, stderr, [status]] = await Promise.all(ends);
    return { status, stdout, stderr };
  } finally {
    shell.stdio[3].destroy();
  }
}

async function answerCalls(session, channel) {
  for await (const call of createInterface(channel)) {
    const answer = call === 'address' ? new URL(await session.url()).host : await runCommand(session, call);
    channel.write(`${answer}\n`);
  }
}

async function runCommand(session, call) {
  const listIn = (file) => readFileSync(file, 'utf8').split('\0').slice(0, -1);
  const env = Object.fromEntries(listIn(`${call}.env`).map((setting) => setting.split(/=(.*)/s, 2)));
  const input = readFileSync(`${call}.stdin`);
  const { status, stdout, stderr } = await session.trimaran(listIn(`${call}.args`), { input, env });
  writeFileSync(`${call}.stdout`, stdout);
  writeFileSync(`${call}.stderr`, stderr);
  return status;
}
