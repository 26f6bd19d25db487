/** Turns an expression into a closure over a solution's terms. */
import { QueryError } from '../../base/errors.js';
import type { Expression } from '../algebra/algebra.js';
import { rewriteExpression, subexpressions } from '../algebra/traverse.js';
import { ARITHMETIC } from './arithmetic.js';
import { CASTS } from './casts.js';
import { COMPARISONS, compileIriMembership } from './comparisons.js';
import { DATE_FUNCTIONS } from './date-functions.js';
import { type Builtin, type Evaluator, type ExpressionScope, NO_SOLUTION, variadic } from './evaluator.js';
import { HASH_FUNCTIONS } from './hash-functions.js';
import { LOGIC } from './logic.js';
import { REGEX_FUNCTIONS } from './regex-functions.js';
import { STRING_FUNCTIONS } from './string-functions.js';
import { TERM_FUNCTIONS } from './term-functions.js';

type Application = Extract<Expression, { kind: 'builtin' | 'call' }>;
type Library = ExpressionScope['libraryFunctions'];

const BUILTINS = new Map(
  Object.entries({
    ...LOGIC,
    ...COMPARISONS,
    ...ARITHMETIC,
    ...TERM_FUNCTIONS,
    ...STRING_FUNCTIONS,
    ...REGEX_FUNCTIONS,
    ...DATE_FUNCTIONS,
    ...HASH_FUNCTIONS,
  }),
);

export const VOLATILE_BUILTINS = new Set(['rand', 'uuid', 'struuid', 'bnode']);

/** EXISTS must have been replaced by a variable. Throws a QueryError for an unknown function or a wrong arity. */
export function compileExpression(expression: Expression, scope: ExpressionScope): Evaluator {
  return compile(foldConstants(expression, scope), scope);
}

/** Puts its value in the place of each part that depends on no solution. */
export function foldConstants(expression: Expression, scope: ExpressionScope): Expression {
  return rewriteExpression(expression, (node) => foldConstant(node, scope));
}

/** Whether, within one query, the same terms always give the same result. */
export function isDeterministic(expression: Expression, library?: Library): boolean {
  return !subexpressions(expression).some((node) => isVolatile(node, library));
}

function isVolatile(node: Expression, library: Library): boolean {
  if (node.kind === 'call') return !CASTS.has(node.iri) && !library?.has(node.iri);
  return node.kind === 'builtin' && VOLATILE_BUILTINS.has(node.name);
}

function foldConstant(node: Expression, scope: ExpressionScope): Expression {
  if (node.kind !== 'builtin' && node.kind !== 'call') return node;
  if (isVolatile(node, scope.libraryFunctions) || node.args.some((argument) => argument.kind !== 'constant'))
    return node;
  const term = compile(node, scope)(NO_SOLUTION);
  return term ? { kind: 'constant', term } : node;
}

function compile(expression: Expression, scope: ExpressionScope): Evaluator {
  switch (expression.kind) {
    case 'constant': {
      const { term } = expression;
      return () => term;
    }
    case 'variable': {
      const slot = scope.slotOf(expression.name);
      return (solution) => solution.terms[slot];
    }
    case 'builtin':
    case 'call':
      return compileApplication(expression, scope);
    case 'exists':
      throw new Error('EXISTS must be replaced by a variable before its expression is compiled');
    default:
      return expression satisfies never;
  }
}

function compileApplication(application: Application, scope: ExpressionScope): Evaluator {
  const name = application.kind === 'call' ? `<${application.iri}>` : application.name.toUpperCase();
  const builtin = findFunction(application, scope);
  if (!builtin) throw new QueryError(`unknown function ${name}`);
  checkArity(name, builtin, application.args.length);
  const args = application.args.map((argument) => compile(argument, scope));
  return compileIriMembership(application, args) ?? builtin.compile(args, scope, application.args);
}

function findFunction(application: Application, scope: ExpressionScope): Builtin | undefined {
  if (application.kind === 'builtin') return BUILTINS.get(application.name);
  const custom = scope.functions.get(application.iri);
  return (
    CASTS.get(application.iri) ??
    (custom ? variadic(0, Infinity, custom) : scope.libraryFunctions?.get(application.iri))
  );
}

function checkArity(name: string, { arity: [least, most] }: Builtin, count: number): void {
  if (count >= least && count <= most) return;
  const limit = count < least ? least : most;
  const side = count < least ? 'at least ' : 'at most ';
  throw new QueryError(
    `${name} takes ${least === most ? '' : side}${limit} argument${limit === 1 ? '' : 's'}, not ${count}`,
  );
}
