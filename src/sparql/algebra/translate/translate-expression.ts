import type { Variable } from '../../../rdf/terms.js';
import type { AggregateSyntax, CallSyntax, ExpressionSyntax, OperationSyntax } from '../../syntax/syntax-tree.js';
import type { Aggregate, Expression } from '../algebra.js';
import type { Translation } from './translation.js';

/** What variables and aggregates mean where an expression stands. Each function returns a variable's name. */
export interface ExpressionScope {
  variable(variable: Variable): string;
  aggregate(aggregate: Omit<Aggregate, 'variable'>, syntax: object): string;
}

const SYNONYMS = new Map([
  ['uri', 'iri'],
  ['isuri', 'isiri'],
]);

/** The grammar of sparqljs lets these have any number of arguments. Each has one optional argument. */
const FEWEST_ARGUMENTS = new Map([
  ['regex', 2],
  ['substr', 2],
  ['replace', 3],
]);

/** For a place that allows no aggregate, named as in "an aggregate cannot be used in FILTER". */
export function translatePlainExpression(
  syntax: ExpressionSyntax,
  place: string,
  translation: Translation,
): Expression {
  return translateExpression(syntax, translation, {
    variable: (variable) => variable.value,
    aggregate(_, node) {
      throw translation.error(`an aggregate cannot be used in ${place}`, node);
    },
  });
}

export function translateExpression(
  syntax: ExpressionSyntax,
  translation: Translation,
  scope: ExpressionScope,
): Expression {
  if ('termType' in syntax) {
    if (syntax.termType === 'Variable') return { kind: 'variable', name: scope.variable(syntax) };
    return { kind: 'constant', term: syntax };
  }
  const translateAll = (args: ExpressionSyntax[]): Expression[] =>
    translation.nested(1, () => args.map((argument) => translateExpression(argument, translation, scope)));

  switch (syntax.type) {
    case 'operation':
      return { kind: 'builtin', name: builtinName(syntax, translation), args: translateAll(syntax.args) };
    case 'exists':
      return { kind: 'exists', pattern: translation.group(syntax.patterns) };
    case 'aggregate':
      return { kind: 'variable', name: scope.aggregate(builtinAggregate(syntax, translation), syntax) };
    case 'functionCall':
      if (!translation.isAggregate(syntax)) {
        return { kind: 'call', iri: syntax.function.value, args: translateAll(syntax.args) };
      }
      return { kind: 'variable', name: scope.aggregate(customAggregate(syntax, translation), syntax) };
    default:
      return syntax satisfies never;
  }
}

function builtinName(syntax: OperationSyntax, translation: Translation): string {
  const name = syntax.operator.toLowerCase();
  const fewest = FEWEST_ARGUMENTS.get(name);
  const count = syntax.args.length;
  if (fewest !== undefined && count !== fewest && count !== fewest + 1) {
    throw translation.error(`${name.toUpperCase()} takes ${fewest} or ${fewest + 1} arguments, not ${count}`, syntax);
  }
  return SYNONYMS.get(name) ?? name;
}

function builtinAggregate(syntax: AggregateSyntax, translation: Translation): Omit<Aggregate, 'variable'> {
  const { aggregation: name, distinct, expression, separator } = syntax;
  if ('termType' in expression && expression.termType === 'Wildcard') return { name, distinct };
  const argument = translatePlainExpression(expression, 'another aggregate', translation);
  return separator === undefined ? { name, distinct, argument } : { name, distinct, argument, separator };
}

function customAggregate(syntax: CallSyntax, translation: Translation): Omit<Aggregate, 'variable'> {
  const name = syntax.function.value;
  if (syntax.args.length !== 1) throw translation.error(`the aggregate <${name}> takes one argument`, syntax);
  const argument = translatePlainExpression(syntax.args[0], 'another aggregate', translation);
  return { name, distinct: Boolean(syntax.distinct), argument };
}
