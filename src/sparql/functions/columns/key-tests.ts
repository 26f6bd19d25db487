/** The usual tests of one variable's text or language against constants, made on a `termKey` without its term. */
import { languageOfKey, stringOfKey, textOfKey } from '../../../rdf/term-key.js';
import type { Literal } from '../../../rdf/terms.js';
import type { Expression } from '../../algebra/algebra.js';
import { LONG_TEXT } from '../evaluator.js';
import { constantRegex, type RegexScope } from '../regex-functions.js';
import { asSimpleString } from '../string-arguments.js';
import { matchesLanguageRange } from '../string-functions.js';

/** `undefined` is an error. */
type TextTest = (text: string) => boolean | undefined;

export interface KeyTest {
  readonly variable: string;
  /** The text to test. Without one, the outcome is an error. */
  readonly read: (key: string) => string | undefined;
  readonly test: TextTest;
}

type Application = Extract<Expression, { kind: 'builtin' }>;

const PRINTABLE_ASCII = /^[ -~]{1,100}$/;
/** The only characters outside ASCII whose lower case has one within: the dotted I and the kelvin sign. */
const OTHER_CAPITALS: Readonly<Record<string, string | undefined>> = { i: '\\u0130', k: '\\u212A' };

/** Undefined if the expression is no such test. */
export function keyTestOf({ name, args: [subject, ...others] }: Application, scope: RegexScope): KeyTest | undefined {
  const constants = others.map((other) => (other.kind === 'constant' ? asSimpleString(other.term) : undefined));
  if (constants.length === 0 || !constants.every((constant) => constant !== undefined)) return undefined;
  const takesLanguage = name !== '=' && name !== '!=' && name !== 'langmatches';
  if (!takesLanguage && !isSimpleString(subject)) return undefined;

  const test = textTestOf(name, constants, scope);
  if (!test) return undefined;
  const isSearch = takesLanguage && name !== 'regex';
  if (isSearch && subject.kind === 'builtin' && subject.name === 'lcase') {
    return onKeys(subject.args[0], lowerCaseSearch(constants[0].value, test));
  }
  return onKeys(subject, test);
}

function textTestOf(name: string, constants: readonly Literal[], scope: RegexScope): TextTest | undefined {
  const { value } = constants[0];
  switch (name) {
    case '=':
      return (text) => text === value;
    case '!=':
      return (text) => text !== value;
    case 'contains':
      // The search for a long part must be able to stop, which it can on terms.
      return value.length > LONG_TEXT ? undefined : (text) => text.includes(value);
    case 'strstarts':
      return (text) => text.startsWith(value);
    case 'strends':
      return (text) => text.endsWith(value);
    case 'langmatches':
      return (tag) => matchesLanguageRange(tag, value);
    case 'regex': {
      const regex = constantRegex(constants[0], constants.at(1), scope);
      return (text) => regex()?.test(text);
    }
    default:
      return undefined;
  }
}

/** Whether the result, unless it is an error, is always a string without a language. */
function isSimpleString(expression: Expression): boolean {
  if (expression.kind !== 'builtin') return false;
  if (expression.name === 'lcase' || expression.name === 'ucase') return isSimpleString(expression.args[0]);
  return expression.name === 'str' || expression.name === 'lang';
}

/** Applies a test to the string that an expression gives. */
function onKeys(subject: Expression, test: TextTest): KeyTest | undefined {
  if (subject.kind === 'variable') return { variable: subject.name, read: stringOfKey, test };
  if (subject.kind !== 'builtin') return undefined;
  const [argument] = subject.args;
  if (subject.name === 'lcase') return onKeys(argument, (text) => test(text.toLowerCase()));
  if (subject.name === 'ucase') return onKeys(argument, (text) => test(text.toUpperCase()));
  if (subject.name !== 'str' && subject.name !== 'lang') return undefined;
  if (argument.kind !== 'variable') return undefined;
  return { variable: argument.name, read: subject.name === 'str' ? textOfKey : languageOfKey, test };
}

/** Most texts lack the word, which shows without a lower-case copy of each. */
function lowerCaseSearch(word: string, search: TextTest): TextTest {
  if (!PRINTABLE_ASCII.test(word)) return (text) => search(text.toLowerCase());
  const mayMatch = new RegExp(Array.from(word, anyCaseOf).join(''), 'i');
  return (text) => mayMatch.test(text) && search(text.toLowerCase());
}

function anyCaseOf(character: string): string {
  return `[\\x${character.charCodeAt(0).toString(16)}${OTHER_CAPITALS[character] ?? ''}]`;
}
