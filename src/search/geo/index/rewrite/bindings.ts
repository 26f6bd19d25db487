/** What a pattern's shape says about the values of its variables. */
import type { Expression, Pattern, PatternTerm, PropertyPath } from '../../../../sparql/algebra/algebra.js';
import { requiredParts } from '../../../../sparql/algebra/traverse.js';
import { alwaysBound, inScopeVariables } from '../../../../sparql/algebra/variables.js';

/** Lists of predicates. In every solution, the variable is the object of a statement with one predicate of each list. */
export function predicatesLeadingTo(variable: string, pattern: Pattern): string[][] {
  const isVariable = (term: PatternTerm) => term.termType === 'Variable' && term.value === variable;
  switch (pattern.kind) {
    case 'bgp':
      return pattern.triples
        .filter(({ predicate, object }) => predicate.termType === 'NamedNode' && isVariable(object))
        .map(({ predicate }) => [predicate.value]);
    case 'path': {
      const predicates = isVariable(pattern.object) && lastPredicates(pattern.path);
      return predicates ? [predicates] : [];
    }
    case 'union': {
      const branches = pattern.inputs.map((input) => predicatesLeadingTo(variable, input));
      return branches.every((lists) => lists.length > 0) ? [branches.flatMap(([first]) => first)] : [];
    }
    case 'project':
      return inScopeVariables(pattern).includes(variable) ? predicatesLeadingTo(variable, pattern.input) : [];
    case 'graph':
    case 'distinct':
      return predicatesLeadingTo(variable, pattern.input);
    default:
      return requiredParts(pattern).flatMap((part) => predicatesLeadingTo(variable, part));
  }
}

function lastPredicates(path: PropertyPath): string[] | undefined {
  switch (path.kind) {
    case 'link':
      return [path.predicate.value];
    case 'sequence':
      return lastPredicates(path.paths[path.paths.length - 1]);
    case 'alternative': {
      const choices = path.paths.map(lastPredicates);
      return choices.every((choice) => choice !== undefined) ? choices.flat() : undefined;
    }
    default:
      return undefined;
  }
}

/** The expression from which a variable gets its value, if nothing but one BIND or one row of VALUES can give it one. */
export function definitionOf(variable: string, pattern: Pattern): Expression | undefined {
  if (pattern.kind === 'values') {
    const term = pattern.rows.length === 1 ? pattern.rows[0][pattern.variables.indexOf(variable)] : undefined;
    return term && { kind: 'constant', term };
  }
  if (pattern.kind === 'extend' && pattern.variable === variable) return pattern.expression;
  const part = soleBinder(variable, pattern);
  return part && definitionOf(variable, part);
}

/** The required part that has the variable in scope, if nothing else in the pattern can bind it. */
export function soleBinder(variable: string, pattern: Pattern): Pattern | undefined {
  const binds = (part: Pattern) => inScopeVariables(part).includes(variable);
  if (pattern.kind === 'leftJoin' && binds(pattern.right) && !alwaysBound(pattern.left).includes(variable)) {
    return undefined;
  }
  const binders = requiredParts(pattern).filter(binds);
  return binders.length === 1 ? binders[0] : undefined;
}
