/** Runs statements in turn, and names the place of the first that fails. */
import { resolve } from 'node:path';
import { CancelledError, QueryError, TrimaranError, UsageError } from '../../base/errors.js';
import { readTextFile } from '../../host/files.js';
import { ModelError } from '../../model/model-error.js';
import { type CommandContext, runCommand } from './dot-commands.js';
import type { Session } from './session.js';
import { joinUpdates, type Statement, StatementReader } from './statements.js';

export class Interpreter {
  hasQuit = false;
  readonly #runningFiles = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly confirm: CommandContext['confirm'],
  ) {}

  /** @param file Where they come from. Without it, the lines of an error count from the start of its statement. */
  async run(statements: readonly Statement[], signal: AbortSignal, file?: string): Promise<void> {
    for (const statement of joinUpdates(statements)) {
      if (this.hasQuit) return;
      try {
        signal.throwIfAborted();
        await this.#runOne(statement, signal);
      } catch (cause) {
        if (signal.aborted) throw new CancelledError('cancelled', { cause });
        throw file === undefined ? cause : placed(cause, file, statement.line);
      }
    }
  }

  async #runOne({ kind, text }: Statement, signal: AbortSignal): Promise<void> {
    const { session, confirm } = this;
    if (kind === 'sparql') return session.run(text, signal);
    await session.release(); // a command opens what it needs by itself
    const runFile = (file: string) => this.#runFile(file, signal);
    return runCommand(text, { session, signal, confirm, runFile, quit: () => (this.hasQuit = true) });
  }

  async #runFile(file: string, signal: AbortSignal): Promise<void> {
    const path = resolve(file);
    if (this.#runningFiles.has(path)) throw new UsageError(`${file} would run itself without end`);
    const reader = new StatementReader();
    const statements = [...reader.read((await readTextFile(file)).split(/\r?\n/)), ...reader.end()];
    this.#runningFiles.add(path);
    await this.run(statements, signal, file).finally(() => this.#runningFiles.delete(path));
  }
}

function placed(error: unknown, file: string, start: number): unknown {
  if (!(error instanceof TrimaranError) || error instanceof ModelError || error.place?.file !== undefined) return error;
  if (!(error instanceof QueryError)) return new TrimaranError(error.message, { place: { file, line: start } });
  const { line = 1, column } = error.place ?? {};
  return new QueryError(error.problem, { place: { file, line: start + line - 1, column } });
}
