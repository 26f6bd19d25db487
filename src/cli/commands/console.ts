import { openText } from '../../formats/input/open-text.js';
import { DataError, UsageError } from '../../rdf/errors.js';
import { interact } from '../console/interact.js';
import { Interpreter } from '../console/interpreter.js';
import { type ConsoleFlags, Session } from '../console/session.js';
import { StatementReader } from '../console/statements.js';

export async function runConsole(flags: ConsoleFlags): Promise<void> {
  const session = await Session.start(flags);
  await (process.stdin.isTTY ? interact(session) : runScript(session));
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

async function* linesOfInput(): AsyncGenerator<string> {
  const { chunks, encodingFault } = await openText(process.stdin, 'stdin');
  let [rest, line] = ['', 0];
  const checked = (text: string) => {
    line++;
    if (/\p{Surrogate}/u.test(text)) throw new DataError(encodingFault, { place: { file: 'stdin', line } });
    return text.replace(/\r$/, '');
  };
  for await (const chunk of chunks) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const text of lines) yield checked(text);
  }
  yield checked(rest);
}
