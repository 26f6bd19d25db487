/** `=`, `<` and their kin, and IN. */
import type { Term } from '../../rdf/terms.js';
import { compareCodePoints } from '../../rdf/xsd/compare-code-points.js';
import { compareDurations } from '../../rdf/xsd/duration.js';
import { booleanLiteral } from '../../rdf/xsd/literals.js';
import { compareMoments } from '../../rdf/xsd/moment.js';
import { compareNumbers } from '../../rdf/xsd/numeric.js';
import { isDuration, isMoment, isNumeric, valueOf } from '../../rdf/xsd/value.js';
import type { Expression } from '../algebra/algebra.js';
import { binary, type Builtin, type Builtins, type Evaluator } from './evaluator.js';

/** Undefined when we cannot know: two different literals, of which one has an unknown value, may yet be equal. */
function equal(left: Term, right: Term): boolean | undefined {
  if (left.termType !== 'Literal' || right.termType !== 'Literal') return left.equals(right);
  const first = valueOf(left);
  const second = valueOf(right);
  if (isNumeric(first) && isNumeric(second)) return compareNumbers(first, second) === 0;
  if (first.kind === 'langString' || second.kind === 'langString') return left.equals(right);
  if (first.kind === 'unknown' || second.kind === 'unknown') return left.equals(right) || undefined;
  if (isDuration(first) && isDuration(second)) return compareDurations(first, second) === 0;
  if (first.kind !== second.kind) return false;
  if (first.kind === 'string') return left.value === right.value;
  const order = compare(left, right);
  return order === undefined ? undefined : order === 0;
}

/** Negative, zero or positive; NaN when a number is NaN; undefined when the two have no order. */
function compare(left: Term, right: Term): number | undefined {
  if (left.termType !== 'Literal' || right.termType !== 'Literal') return undefined;
  const first = valueOf(left);
  const second = valueOf(right);
  if (isNumeric(first) && isNumeric(second)) return compareNumbers(first, second);
  if (isDuration(first) && isDuration(second)) return compareDurations(first, second);
  if (first.kind !== second.kind || first.kind === 'unknown') return undefined;
  if (isMoment(first) && isMoment(second)) return compareMoments(first, second);
  if (first.kind === 'boolean' && second.kind === 'boolean') return Number(first.truth) - Number(second.truth);
  return left.language === right.language ? compareCodePoints(left.value, right.value) : undefined;
}

function equality(wanted: boolean): Builtin {
  return binary((left, right) => {
    const same = equal(left, right);
    return same === undefined ? undefined : booleanLiteral(same === wanted);
  });
}

function ordering(holds: (order: number) => boolean): Builtin {
  return binary((left, right) => {
    const order = compare(left, right);
    return order === undefined ? undefined : booleanLiteral(holds(order));
  });
}

function membership(wanted: boolean): Builtin {
  return {
    arity: [1, Infinity],
    compile:
      ([subject, ...members]) =>
      (solution) => {
        const term = subject(solution);
        let failed = false;
        for (const member of members) {
          const candidate = member(solution);
          const same = term && candidate && equal(term, candidate);
          if (same) return booleanLiteral(wanted);
          if (same === undefined) failed = true;
        }
        return failed ? undefined : booleanLiteral(!wanted);
      },
  };
}

/** IN or NOT IN over a list of IRIs, which may be long, as one look-up. Undefined for any other expression. */
export function compileIriMembership(expression: Expression, [subject]: readonly Evaluator[]): Evaluator | undefined {
  if (expression.kind !== 'builtin' || (expression.name !== 'in' && expression.name !== 'notin')) return undefined;
  const iris = new Set<string>();
  for (const member of expression.args.slice(1)) {
    if (member.kind !== 'constant' || member.term.termType !== 'NamedNode') return undefined;
    iris.add(member.term.value);
  }
  if (iris.size === 0) return undefined;

  const wanted = expression.name === 'in';
  return (solution) => {
    const term = subject(solution);
    return term && booleanLiteral((term.termType === 'NamedNode' && iris.has(term.value)) === wanted);
  };
}

export const COMPARISONS: Builtins = {
  '=': equality(true),
  '!=': equality(false),
  '<': ordering((order) => order < 0),
  '<=': ordering((order) => order <= 0),
  '>': ordering((order) => order > 0),
  '>=': ordering((order) => order >= 0),
  sameterm: binary((left, right) => booleanLiteral(left.equals(right))),
  in: membership(true),
  notin: membership(false),
};
