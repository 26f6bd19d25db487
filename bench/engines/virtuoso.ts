import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { cpuTimeOf, diskUsage, freePorts, isMissingProgram, startProcess, stopProcess } from '../harness/processes.js';
import { VIRTUOSO, VIRTUOSO_CLIENT } from '../harness/settings.js';
import { type Engine, MissingEngine } from './engine.js';
import { httpCalls, type Server } from './http-client.js';

const GRAPH = 'urn:bench';

interface VirtuosoServer extends Server {
  readonly sqlPort: number;
  readonly version: string;
}

/** The buffers, of 8 KiB each, are what Virtuoso's manual gives for 4 GB of free memory. */
function configuration(dataFolder: string, sqlPort: number, httpPort: number): string {
  return `[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
DirsAllowed = ., ${dataFolder}
NumberOfBuffers = 340000
MaxDirtyBuffers = 250000
MaxQueryMem = 2G
ThreadsPerQuery = ${availableParallelism()}
AsyncQueueMaxThreads = 10
CheckpointInterval = 0
CaseMode = 2
[HTTPServer]
ServerPort = 127.0.0.1:${httpPort}
ServerThreads = 10
MaxKeepAlives = 10
KeepAliveTimeout = 600
[SPARQL]
ResultSetMaxRows = 10000000
MaxQueryExecutionTime = 0
`;
}

export async function loadVirtuoso(file: string, folder: string): Promise<Engine> {
  const first = await serve(folder, dirname(file));
  let server: VirtuosoServer | undefined = first;
  async function stop(): Promise<void> {
    if (server) await stopProcess(server.process);
    server = undefined;
  }
  try {
    await runSql(first, 'checkpoint;');
    const database = join(folder, 'virtuoso.db');
    const emptyBytes = diskUsage(database);
    const [cpuBefore, started] = [cpuTimeOf(first.process), performance.now()];
    await runSql(first, `ld_add('${file.replaceAll("'", "''")}', '${GRAPH}'); rdf_loader_run(); checkpoint;`);
    const load = { wall: performance.now() - started, cpu: cpuTimeOf(first.process) - cpuBefore };
    return {
      version: first.version,
      load,
      diskBytes: diskUsage(database) - emptyBytes,
      ...httpCalls(() => server!),
      async start() {
        server ??= await serve(folder, dirname(file));
      },
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function serve(folder: string, dataFolder: string): Promise<VirtuosoServer> {
  const [sqlPort, httpPort] = await freePorts(2);
  writeFileSync(join(folder, 'virtuoso.ini'), configuration(dataFolder, sqlPort, httpPort));
  const child = await startProcess(VIRTUOSO, ['+foreground'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  }).catch((error) => Promise.reject(explainMissing(error, VIRTUOSO)));
  let log = '';
  for await (const line of createInterface(child.stderr!)) {
    log += `${line}\n`;
    if (!/\d Server online at/.test(line)) continue;
    setImmediate(() => child.stderr!.resume()); // leaving the loop pauses the pipe, which would then fill up
    const url = `http://127.0.0.1:${httpPort}/sparql`;
    const version = /Version 0?([\d.]+)/.exec(log)?.[1] ?? '';
    return { url, process: child, parameters: { 'default-graph-uri': GRAPH }, sqlPort, version };
  }
  throw new Error(`Virtuoso has ended without listening:\n${log}`);
}

/** A new database has the account dba, with that password. */
async function runSql({ sqlPort }: VirtuosoServer, statements: string): Promise<void> {
  const args = [`127.0.0.1:${sqlPort}`, 'dba', 'dba', `exec=${statements}`];
  const { stdout, stderr } = await promisify(execFile)(VIRTUOSO_CLIENT, args).catch((error) =>
    Promise.reject(explainMissing(error, VIRTUOSO_CLIENT)),
  );
  if (`${stdout}${stderr}`.includes('*** Error')) throw new Error(`Virtuoso refused ${statements}\n${stdout}${stderr}`);
}

function explainMissing(error: unknown, program: string): unknown {
  return isMissingProgram(error) ? new MissingEngine(`there is no program "${program}"`) : error;
}
