/** Line editing at a terminal. Lines that arrive together, as pasted ones do, are handed on together. */
import { createInterface, type Interface, type Key } from 'node:readline';
import { type History, MOST_ENTRIES } from './history.js';

const MARK_PASTES = '\u001B[?2004h';
const STOP_MARKING_PASTES = '\u001B[?2004l';

export interface TerminalOptions {
  readonly history: History;
  /** Gives the words that may take the place of the line's end, and that end. */
  readonly complete: (line: string) => Promise<[string[], string]>;
  /** The prompt for the second line of a paste, and later ones. */
  readonly continuation: () => string;
  readonly onInterrupt: () => void;
}

export class Terminal {
  readonly #editor: Interface;
  readonly #recalled: string[] = [];
  #lines: string[] = [];
  #isPasting = false;
  /** The last line of a paste waits for Enter, and the others wait with it. */
  #holdsPaste = false;
  #isClosed = false;
  #deliver?: (lines: string[] | undefined) => void;

  constructor(private readonly options: TerminalOptions) {
    const { complete } = options;
    this.#editor = createInterface({
      input: process.stdin,
      output: process.stderr,
      terminal: true,
      history: this.#recalled,
      historySize: MOST_ENTRIES,
      completer: (line: string, answer: (error: null, result: [string[], string]) => void) =>
        void complete(line).then((result) => answer(null, result)),
    });
    // The editor adds each line, but the history is one of whole statements.
    this.#editor.on('history', () => this.#renewHistory());
    process.stdin.on('keypress', (_text: string, key: Key) => this.#onKey(key));
    this.#editor.on('line', (line) => this.#onLine(line));
    this.#editor.on('SIGINT', this.#interrupt);
    process.on('SIGINT', this.#interrupt);
    this.#editor.on('SIGCONT', () => this.#editor.prompt(true));
    this.#editor.on('close', () => {
      this.#isClosed = true;
      this.#offer();
    });
    process.stderr.write(MARK_PASTES);
  }

  /** Gives no lines after Ctrl-C, and nothing at the end of the input. */
  read(prompt: string): Promise<string[] | undefined> {
    this.#renewHistory();
    return new Promise((resolve) => {
      this.#deliver = resolve;
      this.#offer();
      if (!this.#deliver) return;
      this.#editor.setPrompt(prompt);
      this.#editor.prompt(true);
    });
  }

  /** What was typed before the question is no answer to it. */
  ask(question: string): Promise<string | undefined> {
    this.#lines = [];
    return this.read(question).then((lines) => lines?.[0]);
  }

  close(): void {
    process.stderr.write(STOP_MARKING_PASTES);
    process.off('SIGINT', this.#interrupt);
    this.#editor.close();
  }

  #renewHistory(): void {
    this.#recalled.splice(0, Infinity, ...this.options.history.entries.slice(0, MOST_ENTRIES));
  }

  #onKey({ name }: Key): void {
    if (name === 'paste-start') this.#isPasting = true;
    if (name !== 'paste-end') return;
    this.#isPasting = false;
    this.#holdsPaste = this.#editor.line !== '';
    this.#offer();
  }

  #onLine(line: string): void {
    this.#lines.push(line);
    this.#holdsPaste = false;
    this.#editor.setPrompt(this.#isPasting ? this.options.continuation() : '');
    if (this.#isPasting) this.#editor.prompt();
    // Later, for a terminal that does not mark its pastes.
    setImmediate(() => this.#offer());
  }

  readonly #interrupt = (): void => {
    this.#editor.write(null, { ctrl: true, name: 'e' });
    this.#editor.write(null, { ctrl: true, name: 'u' });
    process.stderr.write('^C\n');
    this.#lines = [];
    this.#isPasting = this.#holdsPaste = false;
    this.options.onInterrupt();
    this.#handOn([]);
  };

  #offer(): void {
    if (!this.#deliver) return;
    if (this.#lines.length > 0 && !this.#isPasting && !this.#holdsPaste) this.#handOn(this.#lines.splice(0));
    else if (this.#isClosed) this.#handOn(undefined);
  }

  #handOn(lines: string[] | undefined): void {
    const deliver = this.#deliver;
    this.#deliver = undefined;
    deliver?.(lines);
  }
}
