/** `trimaran serve` on a free port of loopback, with a client for it. */
import { once } from 'node:events';
import { resolve } from 'node:path';
import { describeError } from '../../src/cli/output/report.js';
import { createProgram } from '../../src/cli/program.js';
import { serveIn } from '../../src/cli/serve/serve.js';
import { openEndpoint } from '../../src/host/open-endpoint.js';
import { formatEntry } from '../../src/server/monitoring/log.js';
import { startCli } from './cli.js';
import { client } from './client.js';

const PATH_FLAGS = ['location', 'model', 'plugin', 'examples', 'importDir', 'accessFile', 'tlsCert', 'tlsKey'];
const LISTENING = /listening on (\S+)\n/;

/**
 * The command's own code and flags, but in this process and without worker threads. The caller stops it.
 * `env` and `cwd` count for the flags alone.
 */
export async function serve(args, { env = {}, cwd = undefined, anyPort = true } = {}) {
  const flags = await readFlags(anyPort ? ['--port', '0', ...args] : args, env);
  const stopping = new AbortController();
  let output = '';
  let announce;
  const announced = new Promise((resolve) => (announce = resolve)).then((text) => (output += `${text}\n`));
  const served = serveIn(cwd ? withPathsIn(cwd, flags) : flags, {
    log: (entry) => (output += `${formatEntry(entry, flags.logFormat ?? 'json')}\n`),
    announce,
    signal: stopping.signal,
    startThreads: inThisThread,
  });
  await Promise.race([announced, served]).catch((cause) => {
    throw new Error(`the server exited: ${describeError(cause)}\n${output}`, { cause });
  });
  return {
    ...client(LISTENING.exec(output)[1]),
    output: () => output,
    /** Resolves to 0, as an exit code, or rejects. */
    async stop() {
      stopping.abort();
      await served;
      return 0;
    },
  };
}

async function readFlags(args, env) {
  const program = await createProgram(['serve']);
  const command = program.commands.find((candidate) => candidate.name() === 'serve').action(() => {});
  const outerEnv = process.env;
  process.env = { ...outerEnv, ...env };
  for (const name of ['TRIMARAN_TOKEN', 'TRIMARAN_LOCATION']) if (!env[name]) delete process.env[name];
  // The variables are read before the first wait, so no other code ever sees them.
  const parsed = program.parseAsync(['serve', ...args], { from: 'user' });
  process.env = outerEnv;
  await parsed;
  return command.opts();
}

function withPathsIn(cwd, flags) {
  const inCwd = (path) => (Array.isArray(path) ? path.map(inCwd) : resolve(cwd, path));
  const given = PATH_FLAGS.filter((name) => flags[name] !== undefined);
  return { ...flags, ...Object.fromEntries(given.map((name) => [name, inCwd(flags[name])])) };
}

function inThisThread() {
  const endpoints = [];
  return {
    async open(options) {
      const opened = await openEndpoint(options);
      endpoints.push(opened.endpoint);
      return opened;
    },
    close: () => Promise.all(endpoints.map((endpoint) => endpoint.close())),
  };
}

/** The built command, for tests of the process itself, its threads or its signals. The caller stops it. */
export async function serveProcess(args, options = {}) {
  const child = startCli(['serve', '--port', '0', ...args], options);
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      const address = LISTENING.exec(output);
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
