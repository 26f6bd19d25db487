/** What Tab offers. */
import { readdir } from 'node:fs/promises';
import { makeVisible } from '../../formats/characters.js';
import { spotAtEndOf, suggestionsFor, type Vocabulary } from '../../formats/sparql-text/suggestions.js';
import { withRepositories } from '../target/with-repositories.js';
import { ARGUMENT, COMMANDS, withHome } from './dot-commands.js';
import type { Session } from './session.js';
import { NO_VOCABULARY, readVocabulary } from './vocabulary.js';

/** The words that may be meant, and the end of the line that they start with. */
export type Completions = [string[], string];

/** The keyboard waits for a completion. A large store takes longer to count, so its terms come with a later Tab. */
const PATIENCE_MILLISECONDS = 2000;
const MOST_SHOWN = 100;
const OWN_KEYWORDS = ['EXPLAIN', 'ANALYZE'].map((label) => ({ label, type: 'keyword', apply: undefined }));

export class Completer {
  #vocabulary = NO_VOCABULARY;
  #reading?: { readonly revision: number; readonly done: Promise<void>; readonly controller: AbortController };

  constructor(private readonly session: Session) {}

  /** @param earlier The statement's lines before this one. */
  async complete(line: string, earlier = ''): Promise<Completions> {
    const isCommand = earlier === '' && /^\s*\./.test(line);
    const none: Completions = [[], ''];
    const [words, typed] = await (isCommand ? this.#command(line) : this.#sparql(earlier + line)).catch(() => none);
    const sorted = [...new Set(words)].filter((word) => word.startsWith(typed) && word === makeVisible(word)).sort();
    // With the last one, the start that they share is that of all.
    return [sorted.length > MOST_SHOWN ? [...sorted.slice(0, MOST_SHOWN), ...sorted.slice(-1)] : sorted, typed];
  }

  /** Ends a count that is still going on, which would hold the store open and slow down a statement. */
  async settle(): Promise<void> {
    this.#reading?.controller.abort();
    await this.#reading?.done;
  }

  async #command(line: string): Promise<Completions> {
    const words = [...line.matchAll(ARGUMENT)];
    const last = words[words.length - 1];
    const typed = last.index + last[0].length === line.length ? last[0] : '';
    if (words.length === 1 && typed) return [[...COMMANDS.keys()], typed];

    const completes = COMMANDS.get(words[0][0])?.completes;
    if (completes === 'file') return [await filesLike(typed), typed];
    if (completes === undefined) return [[], typed];
    const flags = { ...this.session.root, signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) };
    return [(await withRepositories(flags, (all) => all.list())).map(({ name }) => name), typed];
  }

  async #sparql(text: string): Promise<Completions> {
    const spot = spotAtEndOf(text);
    if (!spot) return [[], ''];
    const typed = text.slice(spot.from);
    const stored = await this.#currentVocabulary();
    const vocabulary = { ...stored, prefixes: { ...stored.prefixes, ...this.session.declared } };
    const own = /^\s*(EXPLAIN\s+)?$/i.test(text.slice(0, spot.from)) ? OWN_KEYWORDS : [];
    const isLowerCase = /^[a-z_]+$/.test(typed);
    const words = [...own, ...suggestionsFor(text, spot, vocabulary)].map(({ label, apply = label, type }) =>
      isLowerCase && (type === 'keyword' || type === 'function') ? apply.toLowerCase() : apply,
    );
    return [words, typed];
  }

  async #currentVocabulary(): Promise<Vocabulary> {
    const { revision } = this.session;
    if (this.#reading?.revision !== revision) {
      const controller = new AbortController();
      const learn = (part: Partial<Vocabulary>) => (this.#vocabulary = { ...this.#vocabulary, ...part });
      this.#vocabulary = NO_VOCABULARY;
      // Keywords work without it. Only a count that we have stopped is worth another try.
      const done = readVocabulary(this.session, controller.signal, learn).catch(() => {
        if (controller.signal.aborted) this.#reading = undefined;
      });
      this.#reading = { revision, done, controller };
      await Promise.race([done, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS).unref())]);
    }
    return this.#vocabulary;
  }
}

async function filesLike(typed: string): Promise<string[]> {
  const quote = /^["']?/.exec(typed)?.[0] ?? '';
  const start = typed.slice(0, Math.max(typed.lastIndexOf('/') + 1, quote.length));
  const entries = await readdir(withHome(start.slice(quote.length)) || '.', { withFileTypes: true });
  return entries
    .filter(({ name }) => (!name.startsWith('.') || typed[start.length] === '.') && (quote || !/\s/.test(name)))
    .map((entry) => start + entry.name + (entry.isDirectory() ? '/' : quote));
}
