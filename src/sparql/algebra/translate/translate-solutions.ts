/** From a WHERE clause to a query's solutions: grouping, HAVING, VALUES, SELECT and the modifiers (§18.2.4, §18.2.5). */
import type { Variable } from '../../../rdf/terms.js';
import type { ExpressionSyntax, QueryBody, SelectItem, SelectSyntax } from '../../syntax/syntax-tree.js';
import type { Expression, Pattern } from '../algebra.js';
import { filterOf, joinOf } from '../build.js';
import { inScopeVariables, unique } from '../variables.js';
import { Grouping } from './grouping.js';
import { translateExpression } from './translate-expression.js';
import { translateValues } from './translate-group.js';
import type { Translation } from './translation.js';

interface Assignment {
  readonly variable: Variable;
  readonly expression: Expression;
}

export function translateSelect(select: SelectSyntax, translation: Translation): Pattern {
  const { items } = select;
  if (items === '*' && isGrouped(select, [], translation)) {
    throw translation.error(
      'SELECT * cannot be used with aggregates; list the variables to select',
      select.wildcardOffset,
    );
  }
  const input = orderedSolutions(select, items === '*' ? [] : items, translation);
  const variables = items === '*' ? items : unique(items.map((item) => item.variable.value));
  let pattern: Pattern = { kind: 'project', input, variables };
  if (select.distinct) pattern = { kind: 'distinct', input: pattern };
  if (select.reduced) pattern = { kind: 'reduced', input: pattern };
  return sliced(pattern, select);
}

/** For ASK, CONSTRUCT and DESCRIBE. */
export function translateUnprojected(query: QueryBody, translation: Translation): Pattern {
  return sliced(orderedSolutions(query, [], translation), query);
}

function orderedSolutions(query: QueryBody, items: readonly SelectItem[], translation: Translation): Pattern {
  const { where = [], group = [], having = [], order = [], values } = query;
  const levels = 1 + group.length + items.filter((item) => item.expression).length;
  return translation.nested(levels, () => {
    const matches = translation.group(where);
    const grouping = new Grouping(matches, group, translation);
    const level = new QueryLevel(grouping, isGrouped(query, items, translation), translation);
    // In the order of evaluation: HAVING does not see what SELECT assigns, and ORDER BY does.
    const conditions = having.map((condition) => level.modifier(condition));
    const assignments = items.flatMap((item) => level.selectItem(item) ?? []);
    const keys = order.map((key) => ({ expression: level.modifier(key.expression), descending: !!key.descending }));

    let pattern = filterOf(level.grouped ? grouping.toPattern() : matches, conditions);
    if (values) pattern = joinOf([pattern, translateValues(values)]);
    for (const assignment of assignments) pattern = assign(pattern, assignment, translation);
    return keys.length > 0 ? { kind: 'orderBy', input: pattern, keys } : pattern;
  });
}

/** Translates the expressions that see a query's solutions after any grouping. */
class QueryLevel {
  readonly #selected = new Set<string>();

  constructor(
    private readonly grouping: Grouping,
    readonly grouped: boolean,
    private readonly translation: Translation,
  ) {}

  /** An expression of HAVING or ORDER BY. */
  modifier(syntax: ExpressionSyntax): Expression {
    return this.#translate(syntax, (variable) =>
      this.#isVisible(variable) ? variable.value : this.grouping.keyOrSample(variable),
    );
  }

  selectItem({ variable, expression: syntax }: SelectItem): Assignment | undefined {
    const expression = this.#translate(syntax ?? variable, (used) => this.#selectable(used));
    if (syntax && this.#selected.has(variable.value)) {
      throw this.translation.error(`AS cannot set ?${variable.value}, which is already selected`, variable);
    }
    this.#selected.add(variable.value);
    return syntax && { variable, expression };
  }

  #selectable(variable: Variable): string {
    if (this.#isVisible(variable)) return variable.value;
    const name = `?${variable.value}`;
    const problem = `${name} is not grouped; add it to GROUP BY, or use an aggregate such as SAMPLE(${name})`;
    throw this.translation.error(problem, variable);
  }

  #isVisible(variable: Variable): boolean {
    if (!this.grouped || this.translation.isParameter(variable)) return true;
    return this.grouping.isKey(variable) || this.#selected.has(variable.value);
  }

  #translate(syntax: ExpressionSyntax, variable: (variable: Variable) => string): Expression {
    return translateExpression(syntax, this.translation, {
      variable,
      aggregate: (aggregate) => this.grouping.addAggregate(aggregate),
    });
  }
}

function isGrouped(
  { group, having = [], order = [] }: QueryBody,
  items: readonly SelectItem[],
  translation: Translation,
): boolean {
  if (group) return true;
  const expressions = [...having, ...[...items, ...order].flatMap(({ expression }) => expression ?? [])];
  for (const expression of expressions) {
    if ('termType' in expression || expression.type === 'exists') continue;
    if (expression.type === 'aggregate') return true;
    if (expression.type === 'functionCall' && translation.isAggregate(expression)) return true;
    for (const argument of expression.args) expressions.push(argument);
  }
  return false;
}

function assign(input: Pattern, { variable, expression }: Assignment, translation: Translation): Pattern {
  if (inScopeVariables(input).includes(variable.value)) {
    throw translation.error(`AS cannot set ?${variable.value}, which is already bound`, variable);
  }
  return { kind: 'extend', input, variable: variable.value, expression };
}

function sliced(input: Pattern, { offset = 0, limit = Infinity }: QueryBody): Pattern {
  return offset === 0 && limit === Infinity ? input : { kind: 'slice', input, offset, limit };
}
