/** Matches what the other engines cannot, back-references above all. It is slow, but bounded and interruptible. */
import { QueryError } from '../../../base/errors.js';
import { codePointOf, contains, withCaseVariants } from './char-set.js';
import { type Engine, type Match, positionAfter } from './engines.js';
import type { Anchor, ParsedRegex, RegexNode, Repeat } from './parse-regex.js';

const MAX_STEPS = 20_000_000;
const MAX_PENDING = 1_000_000;
const STEPS_BETWEEN_CHECKS = 4096;

type Task =
  | RegexNode
  | { readonly kind: 'closeGroup'; readonly index: number; readonly start: number }
  | { readonly kind: 'repeatAgain'; readonly repeat: Repeat; readonly count: number; readonly start: number };

/** What is left to match, as a list whose tails are shared. */
interface Todo {
  readonly task: Task;
  readonly rest: Todo | undefined;
}

interface Attempt {
  position: number;
  todo: Todo | undefined;
  groups: readonly (string | undefined)[];
}

export function backtracker({ root }: ParsedRegex, checkDeadline: () => void): Engine {
  return {
    test: (text) => new Search(root, text, checkDeadline).find(0) !== undefined,
    *matches(text) {
      const search = new Search(root, text, checkDeadline);
      for (let match = search.find(0); match;) {
        yield match;
        match = search.find(match.start === match.end ? positionAfter(text, match.end) : match.end);
      }
    },
  };
}

function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

class Search {
  #steps = 0;
  /** The alternatives not yet tried, the preferred one last. */
  #pending: Attempt[] = [];

  constructor(
    private readonly root: RegexNode,
    private readonly text: string,
    private readonly checkDeadline: () => void,
  ) {}

  find(from: number): Match | undefined {
    for (let start = from; start <= this.text.length; start = positionAfter(this.text, start)) {
      this.#pending = [{ position: start, todo: { task: this.root, rest: undefined }, groups: [] }];
      for (let attempt = this.#pending.pop(); attempt; attempt = this.#pending.pop()) {
        if (!this.#run(attempt)) continue;
        const { position: end, groups } = attempt;
        return { start, end, group: (index) => (index === 0 ? this.text.slice(start, end) : (groups[index] ?? '')) };
      }
    }
    return undefined;
  }

  #run(attempt: Attempt): boolean {
    while (attempt.todo) {
      this.#countStep();
      const { task, rest } = attempt.todo;
      attempt.todo = rest;
      if (!this.#perform(task, attempt)) return false;
    }
    return true;
  }

  /** Giving up stops the query. An expression error would drop the row in silence, though it might match. */
  #countStep(): void {
    if (this.#steps++ % STEPS_BETWEEN_CHECKS === 0) this.checkDeadline();
    if (this.#steps <= MAX_STEPS && this.#pending.length <= MAX_PENDING) return;
    throw new QueryError(
      `a regular expression needs too much backtracking on a text of ${this.text.length} characters; ` +
        'write it without back-references or large counts',
    );
  }

  #perform(task: Task, attempt: Attempt): boolean {
    switch (task.kind) {
      case 'set': {
        const codePoint = this.text.codePointAt(attempt.position);
        if (codePoint === undefined) return false;
        attempt.position += widthOf(codePoint);
        return contains(task.set, codePoint);
      }
      case 'anchor':
        return this.#isAt(task.anchor, attempt.position);
      case 'backReference':
        return this.#matchAgain(attempt.groups[task.index] ?? '', task.ignoreCase, attempt);
      case 'sequence':
        attempt.todo = task.items.reduceRight<Todo | undefined>((rest, item) => ({ task: item, rest }), attempt.todo);
        return true;
      case 'choice':
        for (const item of task.items.toReversed()) this.#postpone(attempt, { task: item, rest: attempt.todo });
        return false;
      case 'group': {
        const close: Task = { kind: 'closeGroup', index: task.index, start: attempt.position };
        attempt.todo = { task: task.body, rest: { task: close, rest: attempt.todo } };
        return true;
      }
      case 'closeGroup': {
        const groups = [...attempt.groups];
        groups[task.index] = this.text.slice(task.start, attempt.position);
        attempt.groups = groups;
        return true;
      }
      case 'repeat':
        this.#repeat(task, 0, attempt);
        return true;
      case 'repeatAgain':
        // A round that matched nothing would do so for ever.
        if (attempt.position > task.start || task.count < task.repeat.least)
          this.#repeat(task.repeat, task.count, attempt);
        return true;
      default:
        return task satisfies never;
    }
  }

  #repeat(repeat: Repeat, count: number, attempt: Attempt): void {
    if (count === repeat.most) return;
    const again: Task = { kind: 'repeatAgain', repeat, count: count + 1, start: attempt.position };
    const oneMore: Todo = { task: repeat.body, rest: { task: again, rest: attempt.todo } };
    const mayStop = count >= repeat.least;
    if (mayStop) this.#postpone(attempt, repeat.greedy ? attempt.todo : oneMore);
    if (!mayStop || repeat.greedy) attempt.todo = oneMore;
  }

  #postpone({ position, groups }: Attempt, todo: Todo | undefined): void {
    this.#pending.push({ position, todo, groups });
  }

  #matchAgain(earlier: string, ignoreCase: boolean, attempt: Attempt): boolean {
    for (const character of earlier) {
      this.#countStep();
      const range = [codePointOf(character), codePointOf(character)] as const;
      if (!this.#perform({ kind: 'set', set: ignoreCase ? withCaseVariants(range) : [range] }, attempt)) return false;
    }
    return true;
  }

  #isAt(anchor: Anchor, position: number): boolean {
    const atEnd = position === this.text.length;
    const afterNewline = this.text[position - 1] === '\n';
    switch (anchor) {
      case 'textStart':
        return position === 0;
      case 'textEnd':
        return atEnd;
      case 'lineStart':
        return position === 0 || (afterNewline && !atEnd);
      case 'lineEnd':
        return this.text[position] === '\n' || (atEnd && !afterNewline);
    }
  }
}
