import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline';
import { DataError, UsageError } from '../../base/errors.js';
import { interact } from './interact.js';
import { Interpreter } from './interpreter.js';
import { type ConsoleFlags, Session } from './session.js';
import { StatementReader } from './statements.js';

export async function runConsole(flags: ConsoleFlags): Promise<void> {
  const session = await Session.start(flags);
  await (process.stdin.isTTY ? interact(session) : runScript(session)).finally(() => session.release());
}

/** Runs each statement as it arrives, and stops at the first failure. A signal ends the process, as for any command. */
async function runScript(session: Session): Promise<void> {
  const cannotAsk = () => Promise.reject(new UsageError('there is no terminal to ask at; add --yes'));
  const interpreter = new Interpreter(session, cannotAsk);
  const reader = new StatementReader();
  const { signal } = new AbortController();
  for await (const line of linesOfInput()) {
    await interpreter.run(reader.read([line]), signal, 'stdin');
    if (interpreter.hasQuit) return void process.stdin.destroy();
  }
  await interpreter.run(reader.end(), signal, 'stdin');
}

/** Decoded line by line, so that a program at the other end of the pipe gets each answer before it sends more. */
async function* linesOfInput(): AsyncGenerator<string> {
  let line = 0;
  for await (const raw of createInterface({ input: process.stdin.setEncoding('latin1'), crlfDelay: Infinity })) {
    const bytes = Buffer.from(raw, 'latin1');
    line++;
    if (!isUtf8(bytes)) throw new DataError('this line is not UTF-8', { place: { file: 'stdin', line } });
    yield line === 1 ? bytes.toString().replace(/^\uFEFF/, '') : bytes.toString();
  }
}
