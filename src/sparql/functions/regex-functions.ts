/** REGEX and REPLACE. */
import type { Literal } from '../../rdf/terms.js';
import { booleanLiteral } from '../../rdf/xsd/literals.js';
import {
  type Builtins,
  checkText,
  type Evaluator,
  type ExpressionScope,
  LONG_TEXT,
  NO_SOLUTION,
  type Solution,
} from './evaluator.js';
import { parseRegex } from './regex/parse-regex.js';
import { XPathRegex } from './regex/xpath-regex.js';
import { asSimpleString, asString, withText } from './string-arguments.js';

export type RegexScope = Pick<ExpressionScope, 'checkDeadline' | 'warn'>;

/** For patterns that come from the data. */
const MAX_CACHED_PATTERNS = 1000;

const MOST_CHARACTERS_SHOWN = 80;

/** The standard makes it an expression error, which would drop every row of a FILTER without a word. */
function invalidPatternWarning(pattern: string, flags: string): string {
  const show = (text: string) => JSON.stringify(text.slice(0, MOST_CHARACTERS_SHOWN));
  const given = flags ? `${show(pattern)} with the flags ${show(flags)}` : show(pattern);
  return `${given} is not a valid XPath regular expression, so it matches nothing; XPath has no \\b, look-around or (?i), and its flags are s, m, i, x and q`;
}

/** Compiles each pattern once. One that is the same as in the row before costs no look-up. */
export function regexOf(
  patternArgument: Evaluator,
  flagsArgument: Evaluator | undefined,
  { checkDeadline, warn }: RegexScope,
): (solution: Solution) => XPathRegex | undefined {
  const cache = new Map<string, XPathRegex | undefined>();
  let last: { pattern: string; flags: string; regex: XPathRegex | undefined } | undefined;
  let hasWarned = false;

  function lookUp(pattern: string, flags: string): XPathRegex | undefined {
    const key = `${flags.length}:${flags}${pattern}`;
    if (!cache.has(key)) {
      checkDeadline();
      if (cache.size === MAX_CACHED_PATTERNS) cache.clear();
      const parsed = parseRegex(pattern, flags);
      if (!parsed && !hasWarned) warn(invalidPatternWarning(pattern, flags));
      hasWarned ||= !parsed;
      cache.set(key, parsed && new XPathRegex(parsed, flags, checkDeadline));
    }
    return cache.get(key);
  }

  return (solution) => {
    const pattern = asSimpleString(patternArgument(solution))?.value;
    const flags = flagsArgument ? asSimpleString(flagsArgument(solution))?.value : '';
    if (pattern === undefined || flags === undefined) return undefined;
    if (last?.pattern !== pattern || last.flags !== flags) last = { pattern, flags, regex: lookUp(pattern, flags) };
    return last.regex;
  };
}

/** Compiles the pattern when it is first asked for. It is undefined if it is invalid. */
export function constantRegex(
  pattern: Literal,
  flags: Literal | undefined,
  scope: RegexScope,
): () => XPathRegex | undefined {
  const regexFor = regexOf(() => pattern, flags && (() => flags), scope);
  let regex: XPathRegex | undefined;
  return () => (regex ??= regexFor(NO_SOLUTION));
}

function compileRegex([source, pattern, flags]: readonly Evaluator[], scope: ExpressionScope): Evaluator {
  const regexFor = regexOf(pattern, flags, scope);
  return (solution) => {
    const text = asString(source(solution));
    const regex = regexFor(solution);
    if (text && text.value.length > LONG_TEXT) scope.checkDeadline();
    return text && regex && booleanLiteral(regex.test(text.value));
  };
}

function compileReplace([source, pattern, substitute, flags]: readonly Evaluator[], scope: ExpressionScope): Evaluator {
  const regexFor = regexOf(pattern, flags, scope);
  const checkLength = (length: number) => checkText(length, scope);
  return (solution) => {
    const text = asString(source(solution));
    const replacement = asSimpleString(substitute(solution));
    if (!text || !replacement) return undefined;
    const replaced = regexFor(solution)?.replace(text.value, replacement.value, checkLength);
    return replaced === undefined ? undefined : withText(text, replaced);
  };
}

export const REGEX_FUNCTIONS: Builtins = {
  regex: { arity: [2, 3], compile: compileRegex },
  replace: { arity: [3, 4], compile: compileReplace },
};
