/** Upper bounds on the work that a pattern can cause, which decide the engine that may run it. */
import type { RegexNode } from './parse-regex.js';

/** The native engine may take this many steps on any text, and this many more for each character. */
const FREE_STEPS = 250_000;
const STEPS_PER_CHARACTER = 200;
const LONGEST_STRING = 2 ** 30;

/** For a backtracking match from one position: the ways it can succeed, and the steps to try them all. */
interface Cost {
  readonly ways: number;
  readonly steps: number;
}

const UNBOUNDED: Cost = { ways: Infinity, steps: Infinity };

/** The length up to which backtracking is quick on every text; -1 if there is none. */
export function longestSafeText(root: RegexNode): number {
  const anchored = isAnchored(root);
  let safe = -1;
  for (let length = 16; length <= LONGEST_STRING; length *= 2) {
    const steps = cost(root, length).steps * (anchored ? 1 : length + 1);
    if (!(steps <= FREE_STEPS + STEPS_PER_CHARACTER * length)) break;
    safe = length;
  }
  return safe;
}

function isAnchored(node: RegexNode): boolean {
  if (node.kind === 'sequence') return node.items.length > 0 && isAnchored(node.items[0]);
  return node.kind === 'anchor' && node.anchor === 'textStart';
}

function cost(node: RegexNode, length: number): Cost {
  switch (node.kind) {
    case 'set':
    case 'anchor':
      return { ways: 1, steps: 1 };
    case 'group':
      return cost(node.body, length);
    case 'sequence':
      return node.items.map((item) => cost(item, length)).reduce(oneAfterAnother, { ways: 1, steps: 1 });
    case 'choice':
      return node.items.map((item) => cost(item, length)).reduce(oneOrAnother);
    case 'repeat': {
      // JavaScript has its own rules for groups in a loop and for rounds that match nothing, so those stay out.
      if (node.body.kind === 'set') {
        const most = Math.min(node.most, length);
        return { ways: Math.max(most - node.least, 0) + 1, steps: most + 1 };
      }
      if (node.most > 1 || mayBeEmpty(node.body)) return UNBOUNDED;
      return oneOrAnother(cost(node.body, length), { ways: 1, steps: 1 });
    }
    case 'backReference':
      return UNBOUNDED;
    default:
      return node satisfies never;
  }
}

function oneAfterAnother(first: Cost, second: Cost): Cost {
  return { ways: first.ways * second.ways, steps: first.steps + first.ways * second.steps };
}

function oneOrAnother(first: Cost, second: Cost): Cost {
  return { ways: first.ways + second.ways, steps: first.steps + second.steps };
}

function mayBeEmpty(node: RegexNode): boolean {
  switch (node.kind) {
    case 'sequence':
      return node.items.every(mayBeEmpty);
    case 'choice':
      return node.items.some(mayBeEmpty);
    case 'group':
      return mayBeEmpty(node.body);
    case 'repeat':
      return node.least === 0 || mayBeEmpty(node.body);
    default:
      return node.kind !== 'set';
  }
}

/** About how many states an automaton for the pattern has. None can match a back-reference. */
export function stateCount(node: RegexNode): number {
  switch (node.kind) {
    case 'sequence':
    case 'choice':
      return node.items.reduce((sum, item) => sum + stateCount(item), 1);
    case 'group':
      return stateCount(node.body) + 2;
    case 'repeat':
      return stateCount(node.body) * ((node.most === Infinity ? node.least : node.most) + 1);
    default:
      return node.kind === 'backReference' ? Infinity : 1;
  }
}

/** About how long the pattern is once its classes are written out as ranges. */
export function printedSize(node: RegexNode): number {
  if ('items' in node) return node.items.reduce((sum, item) => sum + printedSize(item), 1);
  if ('body' in node) return printedSize(node.body) + 1;
  return node.kind === 'set' ? node.set.length + 1 : 1;
}
