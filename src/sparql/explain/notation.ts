import { IriShortener } from '../../formats/iri-shortener.js';
import { isPlainLocalName, termToPrefixedTurtle } from '../../formats/term-syntax.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { namedNode, type Term } from '../../rdf/terms.js';
import type { Aggregate, Expression } from '../algebra/algebra.js';
import { isHiddenVariable } from '../algebra/variables.js';
import type { Slot } from '../plan/plan.js';

const INFIX_OPERATORS = new Set(['||', '&&', '=', '!=', '<', '>', '<=', '>=', '+', '-', '*', '/']);
const PREFIX_OPERATORS = new Map([
  ['!', '!'],
  ['uminus', '-'],
  ['uplus', '+'],
]);
const LIST_OPERATORS = new Map([
  ['in', 'IN'],
  ['notin', 'NOT IN'],
]);

/** Writes the parts of one plan much as SPARQL does. */
export class Notation {
  readonly #shortener: IriShortener;
  readonly #hiddenNames = new Map<string, string>();

  /** @param constants The terms of the ids in the plan. */
  constructor(
    prefixes: Prefixes,
    private readonly constants: ReadonlyMap<number, Term | undefined>,
  ) {
    this.#shortener = new IriShortener(prefixes, isPlainLocalName);
  }

  /** Blank nodes and the planner's own variables are numbered as they appear. */
  variable(name: string): string {
    if (!isHiddenVariable(name)) return `?${name}`;
    const shown = this.#hiddenNames.get(name) ?? `_:${this.#hiddenNames.size + 1}`;
    this.#hiddenNames.set(name, shown);
    return shown;
  }

  variables(names: readonly string[]): string {
    return names.map((name) => this.variable(name)).join(' ');
  }

  slot(slot: Slot): string {
    if (typeof slot === 'string') return this.variable(slot);
    const term = this.constants.get(slot);
    return term ? this.#term(term) : 'DEFAULT';
  }

  expression(expression: Expression): string {
    switch (expression.kind) {
      case 'constant':
        return this.#term(expression.term);
      case 'variable':
        return this.variable(expression.name);
      case 'builtin':
        return this.#builtin(expression.name, expression.args);
      case 'call':
        return this.#term(namedNode(expression.iri)) + this.#list(expression.args);
      case 'exists':
        throw new Error('the planner makes a step of every EXISTS');
    }
  }

  aggregate({ name, distinct, argument, separator, variable }: Aggregate): string {
    const shownName = name.includes(':') ? this.#term(namedNode(name)) : name.toUpperCase();
    const value = `${distinct ? 'DISTINCT ' : ''}${argument ? this.expression(argument) : '*'}`;
    const option = separator === undefined ? '' : `; SEPARATOR=${JSON.stringify(separator)}`;
    return `${shownName}(${value}${option}) AS ${this.variable(variable)}`;
  }

  #term(term: Term): string {
    return termToPrefixedTurtle(term, this.#shortener);
  }

  #builtin(name: string, args: readonly Expression[]): string {
    if (INFIX_OPERATORS.has(name)) return args.map((operand) => this.#operand(operand)).join(` ${name} `);
    const prefix = PREFIX_OPERATORS.get(name);
    if (prefix) return prefix + this.#operand(args[0]);
    const keyword = LIST_OPERATORS.get(name);
    if (keyword) return `${this.#operand(args[0])} ${keyword} ${this.#list(args.slice(1))}`;
    return name.toUpperCase() + this.#list(args);
  }

  #operand(operand: Expression): string {
    const text = this.expression(operand);
    const isCompound =
      operand.kind === 'builtin' && (INFIX_OPERATORS.has(operand.name) || LIST_OPERATORS.has(operand.name));
    return isCompound ? `(${text})` : text;
  }

  #list(items: readonly Expression[]): string {
    return `(${items.map((item) => this.expression(item)).join(', ')})`;
  }
}
