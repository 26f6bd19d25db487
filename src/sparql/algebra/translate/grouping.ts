import type { Variable } from '../../../rdf/terms.js';
import type { QueryBody } from '../../syntax/syntax-tree.js';
import type { Aggregate, Pattern } from '../algebra.js';
import { inScopeVariables } from '../variables.js';
import { translatePlainExpression } from './translate-expression.js';
import type { Translation } from './translation.js';

/** The keys of one query level, and the aggregates lifted out of its expressions (SPARQL 1.1 §18.2.4.1). */
export class Grouping {
  readonly #keys = new Set<string>();
  readonly #aggregates: Aggregate[] = [];
  #input: Pattern;

  constructor(
    where: Pattern,
    conditions: QueryBody['group'] = [],
    private readonly translation: Translation,
  ) {
    this.#input = where;
    for (const condition of conditions) this.#keys.add(this.#bindKey(condition));
  }

  /** Returns the variable that receives the result. A plain aggregate that is written twice is computed once. */
  addAggregate(aggregate: Omit<Aggregate, 'variable'>): string {
    const known = this.#aggregates.find((other) => isSamePlainAggregate(aggregate, other));
    if (known) return known.variable;
    const variable = this.translation.freshVariable('aggregate');
    this.#aggregates.push({ variable, ...aggregate });
    return variable;
  }

  isKey({ value }: Variable): boolean {
    return this.#keys.has(value);
  }

  /** The name under which HAVING and ORDER BY see a variable: a sample of it, if grouping hides it. */
  keyOrSample(variable: Variable): string {
    const name = variable.value;
    if (this.isKey(variable) || !inScopeVariables(this.#input).includes(name)) return name;
    return this.addAggregate({ name: 'sample', distinct: false, argument: { kind: 'variable', name } });
  }

  toPattern(): Pattern {
    return { kind: 'group', input: this.#input, keys: [...this.#keys], aggregates: this.#aggregates };
  }

  #bindKey({ expression: syntax, variable: alias }: NonNullable<QueryBody['group']>[number]): string {
    const expression = translatePlainExpression(syntax, 'GROUP BY', this.translation);
    if (expression.kind === 'variable' && (!alias || alias.value === expression.name)) return expression.name;
    if (alias && inScopeVariables(this.#input).includes(alias.value)) {
      throw this.translation.error(`AS cannot set ?${alias.value}, which is already bound`, alias);
    }
    const variable = alias?.value ?? this.translation.freshVariable('key');
    this.#input = { kind: 'extend', input: this.#input, variable, expression };
    return variable;
  }
}

function isSamePlainAggregate(one: Omit<Aggregate, 'variable'>, other: Aggregate): boolean {
  if (one.name !== other.name || one.distinct !== other.distinct || one.separator !== other.separator) return false;
  if (!one.argument || !other.argument) return one.argument === other.argument;
  return (
    one.argument.kind === 'variable' && other.argument.kind === 'variable' && one.argument.name === other.argument.name
  );
}
