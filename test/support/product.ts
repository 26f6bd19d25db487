/** Drives the built product by its command line, as a user does. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export function writeFile(directory, name, content) {
  const path = join(directory, name);
  writeFileSync(path, content);
  return path;
}

/** `wrapper` is a command that becomes the process, such as a shell that sets a limit first. */
export function startCli(args, { env = {}, cwd = undefined, wrapper = [] } = {}) {
  const [program, ...rest] = [...wrapper, process.execPath, BIN, ...args];
  return spawn(program, rest, { cwd, env: { ...process.env, TRIMARAN_TOKEN: undefined, ...env } });
}

export async function cli(args, { input = '', ...options } = {}) {
  const child = startCli(args, options);
  child.stdin.on('error', () => {}).end(input); // the command need not read it
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, stdout, stderr };
}

/** N-Triples for the subjects `<urn:s0>` and up. */
export function numberedTriples(count, predicate = 'urn:number') {
  return Array.from({ length: count }, (_, number) => `<urn:s${number}> <${predicate}> "${number}" .\n`).join('');
}

/** Over a thousand numbered triples, this runs for hours and sends nothing. */
export const ENDLESS_QUERY = `SELECT (COUNT(*) AS ?n) {
  ?a <urn:number> ?w . ?b <urn:number> ?x . ?c <urn:number> ?y . ?d <urn:number> ?z FILTER(CONCAT(?w, ?x, ?y, ?z) = "")
}`;

/** Over a thousand numbered triples, this has a billion rows. */
export const HUGE_QUERY = 'SELECT * { ?a <urn:number> ?x . ?b <urn:number> ?y . ?c <urn:number> ?z }';
