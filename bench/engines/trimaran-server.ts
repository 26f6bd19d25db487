import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { startProcess, stopProcess } from '../harness/processes.js';
import { PROJECT } from '../harness/settings.js';
import type { Engine } from './engine.js';
import { httpCalls, type Server } from './http-client.js';
import type { TrimaranEngine } from './library-engines.js';

/** `trimaran serve`, with its default settings, on a copy of a loaded store. */
export async function serveCopy(loaded: TrimaranEngine, location: string): Promise<Engine> {
  await loaded.stop();
  cpSync(loaded.location, location, { recursive: true });
  let server: Server | undefined;
  return {
    version: loaded.version,
    load: loaded.load,
    ...httpCalls(() => server!),
    async start() {
      server ??= await serve(location);
    },
    async stop() {
      if (server) await stopProcess(server.process);
      server = undefined;
    },
  };
}

export function serve(location: string): Promise<Server> {
  return startServer([join(PROJECT, 'dist', 'cli', 'main.js'), 'serve', '--location', location, '--port', '0']);
}

/** Runs a Node program until it says where it listens. */
export async function startServer(args: string[]): Promise<Server> {
  const child = await startProcess(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  for await (const line of createInterface(child.stdout!)) {
    const address = /listening on (\S+)/.exec(line)?.[1];
    if (!address) continue;
    setImmediate(() => child.stdout!.resume()); // leaving the loop pauses the pipe, which would then fill up
    return { url: `${address}/sparql`, process: child };
  }
  throw new Error(`${args[0]} has ended without listening`);
}
