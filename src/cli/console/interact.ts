/** The console at a terminal: a failure is reported, and the prompt comes back. */
import { locationAt } from '../../host/locations/location-at.js';
import { VERSION } from '../../host/own-package.js';
import { DEFAULT_REPOSITORY } from '../../host/repositories/repositories.js';
import { isYes } from '../output/confirm.js';
import { report, reportError } from '../output/report.js';
import { tokenIn } from '../target/with-target.js';
import { Completer } from './completion.js';
import { History } from './history.js';
import { Interpreter } from './interpreter.js';
import type { Session } from './session.js';
import { joinUpdates, StatementReader } from './statements.js';
import { Terminal } from './terminal.js';

export async function interact(session: Session): Promise<void> {
  const { root } = session;
  const where = root.endpoint ? root.endpoint.origin + root.endpoint.pathname : locationAt(root.location).name;
  report(`Trimaran ${VERSION} on ${where}\nEnd SPARQL with ; or an empty line. Type .help for more.`);

  const history = new History(root.endpoint && (await tokenIn(root)));
  const reader = new StatementReader();
  const completer = new Completer(session);
  let running = new AbortController();

  const firstPrompt = () => `${session.repository ?? (session.isTrimaran ? DEFAULT_REPOSITORY : 'sparql')}> `;
  const continuation = () => `${reader.unclosed || '...'}> `.padStart(firstPrompt().length);
  const terminal = new Terminal({
    history,
    continuation,
    complete: (line) => completer.complete(line, reader.pending),
    onInterrupt: () => running.abort(),
  });
  const interpreter = new Interpreter(session, async (question) => isYes(await terminal.ask(`${question} [y/N] `)));

  try {
    while (!interpreter.hasQuit) {
      const lines = await terminal.read(reader.pending ? continuation() : firstPrompt());
      if (!lines) return report('');
      if (lines.length === 0) reader.end(); // Ctrl-C gives up what has been typed
      const statements = reader.read(lines);
      if (lines.at(-1)?.trim() === '' && !reader.unclosed) statements.push(...reader.end());
      if (statements.length === 0) continue;

      for (const statement of joinUpdates(statements)) history.add(statement);
      running = new AbortController();
      await completer.settle();
      await interpreter.run(statements, running.signal).catch((error: unknown) => {
        reader.end(); // the rest of a paste may rely on what has failed
        reportError(error);
      });
    }
  } finally {
    terminal.close();
    await completer.settle();
  }
}
