/** Drives the built product as a user does: by its command line, and over HTTP on loopback. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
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

/** Runs `trimaran serve` on a free port. The caller stops it. */
export async function serve(args, options = {}) {
  const child = startCli(['serve', '--port', '0', ...args], options);
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      const address = /listening on (\S+)\n/.exec(output);
      if (address) resolve(address[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    closed.then(() => reject(new Error(`the server exited: ${output}`)));
  });
  return {
    ...client(url),
    output: () => output,
    /** Resolves to the exit code. */
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

async function firstPieceOf(response) {
  for await (const piece of response) return String(piece);
  return '';
}

/** Not `fetch`, which will not send headers such as `Host`. */
export function client(url) {
  function start(path, { method = 'GET', headers = {} } = {}) {
    return httpRequest(url + path, { method, headers, agent: false });
  }

  async function send(path, { body = undefined, ...options } = {}) {
    const [response] = await once(start(path, options).end(body), 'response');
    const isEndless = response.headers['content-type']?.startsWith('text/event-stream');
    const content = await (isEndless ? firstPieceOf(response) : text(response));
    const { statusCode: status, headers, trailers } = response;
    return { status, headers, trailers, text: content, json: () => JSON.parse(content) };
  }

  const post = (path, type, body, headers = {}) =>
    send(path, { method: 'POST', body, headers: { 'content-type': type, ...headers } });
  const query = (sparql, headers = {}) => post('/sparql', 'application/sparql-query', sparql, headers);

  return {
    url,
    start,
    send,
    post,
    query,
    update: (sparql, headers = {}) => post('/sparql', 'application/sparql-update', sparql, headers),
    /** Rows as objects from variable name to the term's value. */
    async select(sparql) {
      const response = await query(sparql);
      if (response.status !== 200) throw new Error(response.text);
      const valuesOf = (row) => Object.fromEntries(Object.entries(row).map(([name, term]) => [name, term.value]));
      return response.json().results.bindings.map(valuesOf);
    },
  };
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
