/** Between SPARQL and geometry: reading arguments, and turning a fault into an expression error with a warning. */
import { QueryError } from '../../../base/errors.js';
import { GeometryError, type GeometryFault } from '../../../formats/geometry/geometry-error.js';
import type { Term } from '../../../rdf/terms.js';
import { numberOf } from '../../../rdf/xsd/literals.js';
import { type Builtin, type ExpressionScope, variadic } from '../../../sparql/functions/evaluator.js';
import type { LibraryScope } from '../../../sparql/functions/function-library.js';
import { metresPer, squareMetresPer } from '../units.js';
import { type Operand, readOperand } from './operand.js';
import { interruptibly } from './plane/interruptible.js';
import { isJtsFailure } from './plane/jts.js';

export interface GeoFunction {
  readonly arity: number;
  apply(args: readonly Term[], scope: ExpressionScope): Term | undefined;
}

const EXCERPT_LENGTH = 60;

export function operandOf(term: Term): Operand {
  const operand = readOperand(term);
  if (!(operand instanceof GeometryError)) return operand;
  throw new GeometryError(operand.fault, `cannot read ${excerptOf(term)}: ${operand.problem}`);
}

export function finiteNumberOf(term: Term): number {
  const number = numberOf(term);
  return number !== undefined && Number.isFinite(number) ? number : refuse(term, 'a finite number');
}

export function lengthUnitOf(term: Term): number {
  return metresPer(term) ?? refuse(term, 'a known unit of length');
}

export function areaUnitOf(term: Term): number {
  return squareMetresPer(term) ?? refuse(term, 'a known unit of area');
}

export function refuse(term: Term, expected: string): never {
  throw new GeometryError('bad argument', `${excerptOf(term)} is not ${expected}`);
}

/** A foreign CRS in the query's own text fails the query. In the data it must not, as an index would skip that row. */
export function builtinOf(name: string, definition: GeoFunction): Builtin {
  return {
    arity: [definition.arity, definition.arity],
    compile(args, scope, written) {
      for (const argument of written) {
        const reading = argument.kind === 'constant' && readOperand(argument.term);
        if (reading instanceof GeometryError && reading.fault === 'unsupported CRS') {
          throw new QueryError(`geof:${name}: ${reading.problem}`);
        }
      }
      const attempt = attempting(name, scope);
      const apply = (terms: readonly Term[]) => attempt(() => definition.apply(terms, scope));
      return variadic(definition.arity, definition.arity, apply).compile(args, scope, written);
    },
  };
}

const REPORTED = new WeakMap<ExpressionScope['warn'], Set<`${string} ${GeometryFault}`>>();

/** Runs work that may meet a bad geometry. A query is warned once for each function and kind of fault. */
export function attempting(name: string, { warn, checkDeadline }: LibraryScope) {
  return <Result>(work: () => Result): Result | undefined => {
    try {
      return interruptibly(checkDeadline, work);
    } catch (thrown) {
      const error = isJtsFailure(thrown) ? new GeometryError('not computable', thrown.message) : thrown;
      if (!(error instanceof GeometryError)) throw error;
      const reported = REPORTED.get(warn) ?? new Set();
      if (!reported.has(`${name} ${error.fault}`)) warn(`geof:${name} gave no value: ${error.problem}`);
      REPORTED.set(warn, reported.add(`${name} ${error.fault}`));
      return undefined;
    }
  };
}

function excerptOf({ termType, value }: Term): string {
  if (termType === 'NamedNode') return `<${value}>`;
  return JSON.stringify(value.length > EXCERPT_LENGTH ? `${value.slice(0, EXCERPT_LENGTH)}...` : value);
}
