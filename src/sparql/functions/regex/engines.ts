/** JavaScript's own engine and RE2, behind one interface. */
import { RE2JS, RE2JSException } from 're2js';
import { LAST_CODE_POINT } from './char-set.js';
import type { Anchor, ParsedRegex, RegexNode } from './parse-regex.js';

export interface Match {
  readonly start: number;
  readonly end: number;
  /** Group 0 is the whole match. A group that took no part is empty. */
  group(index: number): string;
}

export interface Engine {
  test(text: string): boolean;
  /** From left to right, without overlap. After an empty match, the search goes on a character later. */
  matches(text: string): Iterable<Match>;
}

/** Where the next character starts. */
export function positionAfter(text: string, position: number): number {
  return position + ((text.codePointAt(position) ?? 0) > 0xffff ? 2 : 1);
}

interface Dialect {
  readonly codePointEscape: string;
  readonly anchors: Readonly<Record<Anchor, string>>;
}

/** In XPath, a newline at the very end starts no further line. */
const NATIVE: Dialect = {
  codePointEscape: '\\u',
  anchors: { textStart: '^', textEnd: '$', lineStart: '(?:^|(?<=\\n)(?!$))', lineEnd: '(?:(?=\\n)|(?<!\\n)$)' },
};

/** Its line anchors are XPath's unless the text ends in a newline. */
const RE2: Dialect = {
  codePointEscape: '\\x',
  anchors: { textStart: '^', textEnd: '$', lineStart: '(?m:^)', lineEnd: '(?m:$)' },
};

function print(node: RegexNode, dialect: Dialect): string {
  switch (node.kind) {
    case 'set': {
      const escape = (codePoint: number): string => `${dialect.codePointEscape}{${codePoint.toString(16)}}`;
      if (node.set.length === 0) return `[^${escape(0)}-${escape(LAST_CODE_POINT)}]`;
      return `[${node.set.map(([first, last]) => `${escape(first)}-${escape(last)}`).join('')}]`;
    }
    case 'anchor':
      return dialect.anchors[node.anchor];
    case 'sequence':
      return node.items.map((item) => print(item, dialect)).join('');
    case 'choice':
      return `(?:${node.items.map((item) => print(item, dialect)).join('|')})`;
    case 'group':
      return `(${print(node.body, dialect)})`;
    case 'repeat': {
      const most = node.most === Infinity ? '' : node.most;
      return `(?:${print(node.body, dialect)}){${node.least},${most}}${node.greedy ? '' : '?'}`;
    }
    case 'backReference':
      throw new Error('only the backtracker matches back-references');
    default:
      return node satisfies never;
  }
}

/** The fastest, but it cannot be interrupted: see `longestSafeText`. */
export function nativeEngine({ root }: ParsedRegex): Engine {
  const source = print(root, NATIVE);
  const first = new RegExp(source, 'u');
  const every = new RegExp(source, 'gu');
  return {
    test: (text) => first.test(text),
    *matches(text) {
      every.lastIndex = 0;
      for (let match = every.exec(text); match; match = every.exec(text)) {
        const groups = match;
        const [start, end] = [match.index, every.lastIndex];
        yield { start, end, group: (index) => groups[index] ?? '' };
        if (start === end) every.lastIndex = positionAfter(text, end);
      }
    },
  };
}

/** Takes time linear in the text. Undefined when RE2 refuses the pattern, as it does counts above 1,000. */
export function linearEngine({ root }: ParsedRegex, checkDeadline: () => void): Engine | undefined {
  const compiled = compileWithRe2(print(root, RE2));
  if (!compiled) return undefined;
  return {
    test(text) {
      checkDeadline();
      return compiled.test(text);
    },
    *matches(text) {
      const matcher = compiled.matcher(text);
      for (checkDeadline(); matcher.find(); checkDeadline()) {
        yield { start: matcher.start(), end: matcher.end(), group: (index) => matcher.group(index) ?? '' };
      }
    },
  };
}

function compileWithRe2(source: string): RE2JS | undefined {
  try {
    return RE2JS.compile(source);
  } catch (error) {
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
}
