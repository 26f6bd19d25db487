/** Clauses, groups and expressions. Each comment names what sparqljs does wrong. */
import type { Literal, Term, Variable } from '../../../rdf/terms.js';
import type {
  ElementSyntax,
  ExpressionSyntax,
  GroupSyntax,
  PathSyntax,
  QuerySyntax,
  SelectItem,
  SelectSyntax,
  UpdateSyntax,
  ValuesSyntax,
} from '../syntax-tree.js';
import type { Reduction, Repairs } from './repair.js';

type Row = (Term | undefined)[];

export const CLAUSE_REPAIRS: Repairs = {
  // Gives an empty request no type, and has a property path as a third kind of request.
  QueryOrUpdate([, request]: [unknown, (QuerySyntax | UpdateSyntax | PathSyntax)?], reduction) {
    if (request && ('termType' in request || request.type === 'path')) {
      throw reduction.source.error('expected a query or an update, but found a property path', reduction.startOf(1));
    }
    return request ?? { type: 'update', updates: [] };
  },

  // Keeps no place for an error about the `*`.
  SelectClauseWildcard([clause]: [object], reduction) {
    return { ...clause, items: '*', wildcardOffset: reduction.startOf(1) };
  },

  // Refuses `SELECT ?x ?x`.
  SelectClauseVars([clause, items]: [object, (Variable | SelectItem)[]]) {
    return { ...clause, items: items.map((item) => ('termType' in item ? { variable: item } : item)) };
  },

  // Checks the scope of AS against sub-selects only.
  Qry([clause, datasets, where, modifiers]: [string | object, FromClause[], object, object], reduction) {
    if (typeof clause === 'string') return reduction.original();
    return Object.assign(clause, where, modifiers, { from: datasetOf(datasets) });
  },

  // Expects its own lexer's numbers.
  LimitOffsetClauses([first, firstCount, second, secondCount]: [string, Literal, string?, Literal?]) {
    const clauses = { [first.toLowerCase()]: countOf(firstCount) };
    if (second && secondCount) clauses[second.toLowerCase()] = countOf(secondCount);
    return clauses;
  },

  // Loses the variables of an empty table, takes `$x` and `?x` for two, and accepts `VALUES VALUES`.
  InlineData(parts: [Variable, unknown, Row] | ['NIL', unknown, unknown[]] | FullTable | ['VALUES'], reduction) {
    if (parts[0] === 'VALUES') throw reduction.source.error('VALUES is written twice', reduction.startOf(0));
    if (parts[0] === 'NIL') return { variables: [], rows: parts[2].map(() => []) };
    if (parts[0] === '(') return fullTable(parts, reduction);
    return { variables: [parts[0]], rows: parts[2].map((term) => [term]) };
  },

  DataBlockValueList([, row]: [unknown, Row], reduction) {
    return reduction.source.mark(row, reduction.startOf(0));
  },

  // Checks the scope of BIND in quadratic time, and counts the variables of MINUS.
  GroupGraphPattern([, inside]: [unknown, SelectSyntax | ElementSyntax[]]) {
    return { type: 'group', patterns: Array.isArray(inside) ? inside : [inside] };
  },

  // Overflows the stack on a long group.
  GroupGraphPatternSub([first, rest]: [ElementSyntax | undefined, (ElementSyntax | ElementSyntax[])[]]) {
    return [first ?? [], ...rest].flat();
  },

  // Drops the braces of a branch that has one element.
  GroupOrUnionGraphPattern([earlier, last]: [GroupSyntax[], GroupSyntax]) {
    return earlier.length === 0 ? last : { type: 'union', patterns: [...earlier, last] };
  },

  // Keeps no text to send to a remote service.
  GraphPatternNotTriples([keyword]: [unknown], reduction) {
    const element = reduction.original();
    if (keyword !== 'SERVICE') return element;
    const body = reduction.source.text.slice(reduction.startOf(3), reduction.endOf(3));
    return { ...element, queryText: reduction.prologue.standaloneQuery(body) };
  },

  // Gives the members of a negated set in three shapes, and accepts `!(:a|)`.
  PathNegatedPropertySet(parts: [PathSyntax] | ['NIL'] | ['(', PathSyntax[], PathSyntax?], reduction) {
    if (parts[0] === 'NIL') return [];
    if (parts[0] !== '(') return parts;
    if (!parts[2]) throw reduction.source.error('expected a predicate, but found ")"', reduction.startOf(3));
    return [...parts[1], parts[2]];
  },

  PathPrimary([first, members]: [unknown, PathSyntax[]], reduction) {
    return first === '!' ? { type: 'path', pathType: '!', items: members } : reduction.original();
  },

  // Nests a chain as deep as it is long.
  ConditionalOrExpression: chain,
  ConditionalAndExpression: chain,

  // Puts the list of IN, and the group of EXISTS, where an expression belongs.
  RelationalExpression([value, negation, , members]: [ExpressionSyntax, string?, unknown?, ExpressionSyntax[]?], rule) {
    if (!members) return rule.original();
    return { type: 'operation', operator: negation ? 'notin' : 'in', args: [value, ...members] };
  },

  BuiltInCall([negation, keyword, group]: [unknown, unknown, GroupSyntax], reduction) {
    if (keyword !== 'EXISTS') return marked(reduction);
    const exists = { type: 'exists', patterns: group.patterns };
    return negation ? { type: 'operation', operator: '!', args: [exists] } : exists;
  },

  FunctionCall: (_parts: unknown, reduction) => marked(reduction),
};

interface FromClause {
  readonly iri: Term;
  readonly named: boolean;
}

function datasetOf(clauses: FromClause[]): object | undefined {
  if (clauses.length === 0) return undefined;
  const graphs = (named: boolean): Term[] => clauses.filter((from) => from.named === named).map((from) => from.iri);
  return { default: graphs(false), named: graphs(true) };
}

function countOf({ value }: Literal): number {
  return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
}

type FullTable = ['(', Variable[], unknown, unknown, Row[]];

function fullTable([, variables, , , rows]: FullTable, { source }: Reduction): ValuesSyntax {
  const names = new Set<string>();
  for (const variable of variables) {
    if (names.has(variable.value)) throw source.error(`VALUES names ?${variable.value} twice`, variable);
    names.add(variable.value);
  }
  const uneven = rows.find((row) => row.length !== variables.length);
  if (uneven) {
    const problem = `this row of VALUES needs one value for each variable: expected ${variables.length}, found ${uneven.length}`;
    throw source.error(problem, uneven);
  }
  return { variables, rows };
}

function chain([first, rest]: [ExpressionSyntax, [operator: string, operand: ExpressionSyntax][]]): ExpressionSyntax {
  if (rest.length === 0) return first;
  return { type: 'operation', operator: rest[0][0], args: [first, ...rest.map(([, operand]) => operand)] };
}

function marked(reduction: Reduction): object {
  return reduction.source.mark(reduction.original(), reduction.startOf(0));
}
