/** `CONTAINS(LCASE(?text), "word")` and its kin. Most texts fail, which shows without a lower-case copy of each. */
import { FALSE } from '../../rdf/xsd/literals.js';
import type { Expression } from '../algebra/algebra.js';
import type { Evaluator } from './evaluator.js';
import { asSimpleString, asString } from './string-arguments.js';

const SEARCHES = new Set(['contains', 'strstarts', 'strends']);
const PRINTABLE_ASCII = /^[ -~]{1,100}$/;
/** The only characters outside ASCII whose lower case has one within: the dotted I and the kelvin sign. */
const OTHER_CAPITALS: Readonly<Record<string, string | undefined>> = { i: '\\u0130', k: '\\u212A' };

/** Puts a quick test before `exact` if the expression is such a search. */
export function withLowerCaseShortcut(
  expression: Expression,
  exact: Evaluator,
  compile: (part: Expression) => Evaluator,
): Evaluator {
  if (expression.kind !== 'builtin' || !SEARCHES.has(expression.name)) return exact;
  const [lowered, sought] = expression.args;
  if (lowered.kind !== 'builtin' || lowered.name !== 'lcase' || !isPlainText(lowered.args[0])) return exact;
  const word = sought.kind === 'constant' ? asSimpleString(sought.term)?.value : undefined;
  if (word === undefined || !PRINTABLE_ASCII.test(word)) return exact;

  const mayMatch = new RegExp(Array.from(word, anyCaseOf).join(''), 'i');
  const source = compile(lowered.args[0]);
  return (solution) => {
    const text = asString(source(solution));
    return text && (mayMatch.test(text.value) ? exact(solution) : FALSE);
  };
}

/** Cheap and safe to evaluate twice. */
function isPlainText(expression: Expression): boolean {
  if (expression.kind === 'builtin' && expression.name === 'str') return expression.args[0].kind === 'variable';
  return expression.kind === 'variable';
}

function anyCaseOf(character: string): string {
  return `[\\x${character.charCodeAt(0).toString(16)}${OTHER_CAPITALS[character] ?? ''}]`;
}
