/** Runs the command line, in this process or as the built command. Either gives `{ status, stdout, stderr }`. */
import { spawn } from 'node:child_process';
import { Console } from 'node:console';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Those of whoever runs the tests must not reach a command. */
const UNSET = { TRIMARAN_TOKEN: undefined, TRIMARAN_LOCATION: undefined };

let previous = Promise.resolve();

/**
 * The same program as the built command, in this process, where its modules are warm. It borrows the process's standard
 * streams, folder and environment, so calls take turns. Where another process is the point, use `cliProcess`.
 */
export function cli(args, options = {}) {
  const result = previous.then(() => runHere(args, options));
  previous = result.catch(() => {});
  return result;
}

async function runHere(args, { input = '', env = {}, cwd = process.cwd() }) {
  const { run } = await import('../../src/cli/run.js');
  const [stdin, stdout, stderr] = [new PassThrough().end(input), new PassThrough(), new PassThrough()];
  const written = Promise.all([text(stdout), text(stderr)]);
  const undoings = [
    changeFolder(cwd),
    changeEnvironment({ ...UNSET, ...env }),
    replaceProperties(process, { stdin, stdout, stderr }),
    replaceProperties(globalThis, { console: new Console(stdout, stderr) }),
  ];
  const status = await run(args).finally(() => undoings.forEach((undo) => undo()));
  stdout.end();
  stderr.end();
  const [output, errors] = await written;
  return { status, stdout: output, stderr: errors };
}

function changeFolder(folder) {
  const earlier = process.cwd();
  process.chdir(folder);
  return () => process.chdir(earlier);
}

function changeEnvironment(variables) {
  const earlier = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
  return () => changeEnvironment(earlier);
}

function replaceProperties(object, values) {
  const earlier = Object.keys(values).map((name) => [name, Object.getOwnPropertyDescriptor(object, name)]);
  for (const [name, value] of Object.entries(values)) Object.defineProperty(object, name, { value });
  return () => Object.defineProperties(object, Object.fromEntries(earlier));
}

/** `wrapper` is a command that becomes the process, such as a shell that sets a limit first. */
export function startCli(args, { env = {}, cwd = undefined, wrapper = [] } = {}) {
  const [program, ...rest] = [...wrapper, process.execPath, BIN, ...args];
  return spawn(program, rest, { cwd, env: { ...process.env, ...UNSET, ...env } });
}

/** The built command, in a process of its own. */
export async function cliProcess(args, { input = '', ...options } = {}) {
  const child = startCli(args, options);
  child.stdin.on('error', () => {}).end(input); // the command need not read it
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, stdout, stderr };
}
