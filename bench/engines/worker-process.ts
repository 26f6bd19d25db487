import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { isMissingProgram, startProcess, stopProcess } from '../harness/processes.js';
import { PYTHON } from '../harness/settings.js';
import { MissingEngine } from './engine.js';

/** A library's engine in a process of its own, where it times itself. `workers/serve-requests.ts` has the protocol. */
export class WorkerProcess {
  readonly #replies: AsyncIterator<string>;

  private constructor(readonly child: ChildProcess) {
    this.#replies = createInterface(child.stdout!)[Symbol.asyncIterator]();
    child.stdin!.on('error', () => {}); // the missing reply reports it
  }

  /** `script` is a file in `workers/`. */
  static async start(script: string): Promise<WorkerProcess> {
    const path = fileURLToPath(new URL(`workers/${script}`, import.meta.url));
    const [command, ...args] = script.endsWith('.py') ? [PYTHON, path] : [process.execPath, ...process.execArgv, path];
    try {
      return new WorkerProcess(await startProcess(command, args, { stdio: ['pipe', 'pipe', 'inherit'] }));
    } catch (error) {
      throw isMissingProgram(error) ? new MissingEngine(`there is no program "${command}"`) : error;
    }
  }

  async call<Result>(method: string, ...args: unknown[]): Promise<Result> {
    this.child.stdin!.write(`${JSON.stringify({ method, args })}\n`);
    const reply = await this.#replies.next();
    if (reply.done) throw new Error('the process of the engine has ended');
    const { result, error, missing } = JSON.parse(reply.value);
    if (missing) throw new MissingEngine(missing);
    if (error) throw new Error(error);
    return result;
  }

  stop(): Promise<void> {
    return stopProcess(this.child);
  }
}
