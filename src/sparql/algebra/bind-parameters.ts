/** Puts the values of parameters in place of their variables, before the extensions and the planner see them. */
import { QueryError } from '../../base/errors.js';
import type { NamedNode, Term, Variable } from '../../rdf/terms.js';
import { TRUE } from '../../rdf/xsd/literals.js';
import { withConstants } from '../remote/substitute.js';
import type {
  Bindings,
  Expression,
  Pattern,
  PatternOf,
  PatternTerm,
  QuadPattern,
  Query,
  ServicePart,
  TriplePattern,
  Update,
  UpdateOperation,
} from './algebra.js';
import { mapChildren, rewriteExpression } from './traverse.js';
import { alwaysBound, hiddenVariable, inScopeVariables, visibleVariables } from './variables.js';

/** The request is left as it is, so a remembered one can be bound again and again. */
export function bindParameters<Request extends Query | Update>(request: Request, bindings?: Bindings): Request {
  if (!bindings) return request;
  const binder = new Binder(bindings);
  if (request.form !== 'update') return binder.query(request) as Request;
  return { ...request, operations: request.operations.map((operation) => binder.operation(operation)) };
}

class Binder {
  /** A service has each of its groups twice, and they must stay the same. */
  readonly #bound = new Map<Pattern, Pattern>();
  #hiddenCount = 0;

  constructor(private readonly bindings: Bindings) {}

  query(query: Query): Query {
    switch (query.form) {
      case 'select':
        return { ...query, pattern: this.#showing(query.pattern) };
      case 'ask':
        return { ...query, pattern: this.#pattern(query.pattern) };
      case 'construct':
        return { ...query, pattern: this.#forTemplates(query.pattern) };
      case 'describe': {
        const { resources, pattern } = query;
        if (resources === '*')
          return { ...query, pattern: this.#assigning(this.#pattern(pattern), visibleVariables(pattern)) };
        const named = resources.map((resource) => {
          const term = this.#term(resource);
          return term.termType === 'NamedNode' ? term : resource;
        });
        return { ...query, resources: named, pattern: this.#forTemplates(pattern) };
      }
    }
  }

  operation(operation: UpdateOperation): UpdateOperation {
    if (operation.kind !== 'modify') return operation;
    for (const quad of operation.insert) this.#checkInsertable(quad);
    return { ...operation, pattern: this.#forTemplates(operation.pattern) };
  }

  /** A template would silently leave such a quad out. */
  #checkInsertable({ subject, predicate, graph }: QuadPattern): void {
    this.#iri(predicate, 'a predicate');
    for (const term of graph ? [subject, graph] : [subject]) {
      if (term.termType !== 'Variable' || this.#term(term).termType !== 'Literal') continue;
      throw new QueryError(`?${term.value} stands for a subject or a graph, so its value cannot be a literal`);
    }
  }

  /** Templates keep their variables, since a blank node in one would stand for a new node. */
  #forTemplates(pattern: Pattern): Pattern {
    return this.#assigning(this.#pattern(pattern), [...this.bindings.keys()]);
  }

  /** The answer has the same columns as it would without parameters. */
  #showing(pattern: Pattern): Pattern {
    if (pattern.kind !== 'project') return mapChildren(pattern, (input) => this.#showing(input));
    const input = this.#assigning(this.#pattern(pattern.input), inScopeVariables(pattern));
    return { ...pattern, input };
  }

  /** Binds those of the variables that are parameters. An ORDER BY stays next to its LIMIT. */
  #assigning(pattern: Pattern, names: readonly string[]): Pattern {
    if (pattern.kind === 'orderBy' || pattern.kind === 'slice') {
      return { ...pattern, input: this.#assigning(pattern.input, names) };
    }
    const missing = names.filter((name) => !inScopeVariables(pattern).includes(name));
    return missing.reduce<Pattern>((input, name) => {
      const term = this.bindings.get(name);
      return term ? extended(input, name, term) : input;
    }, pattern);
  }

  #pattern(pattern: Pattern): Pattern {
    const known = this.#bound.get(pattern);
    if (known) return known;
    const parts = mapChildren(pattern, (child) => this.#pattern(child));
    const bound = pattern.kind === 'minus' ? this.#stillSharing(pattern, parts) : this.#own(parts);
    this.#bound.set(pattern, bound);
    return bound;
  }

  /** Binds what belongs to the pattern itself, and not to its children. */
  #own(pattern: Pattern): Pattern {
    switch (pattern.kind) {
      case 'bgp':
        return { ...pattern, triples: this.#triples(pattern.triples) };
      case 'path':
        return { ...pattern, subject: this.#term(pattern.subject), object: this.#term(pattern.object) };
      case 'filter':
        return { ...pattern, condition: this.#expression(pattern.condition) };
      case 'leftJoin':
        return { ...pattern, condition: pattern.condition && this.#expression(pattern.condition) };
      case 'extend':
        if (this.bindings.has(pattern.variable)) {
          throw new QueryError(`?${pattern.variable} is a parameter, so BIND and AS cannot set it`);
        }
        return { ...pattern, expression: this.#expression(pattern.expression) };
      case 'graph':
        return { ...pattern, name: this.#iri(pattern.name, 'a graph') };
      case 'values':
        return this.#values(pattern);
      case 'service':
        return this.#service(pattern);
      case 'group': {
        const aggregates = pattern.aggregates.map((aggregate) => ({
          ...aggregate,
          argument: aggregate.argument && this.#expression(aggregate.argument),
        }));
        return { ...pattern, aggregates, input: this.#assigning(pattern.input, pattern.keys) };
      }
      case 'orderBy':
        return {
          ...pattern,
          keys: pattern.keys.map((key) => ({ ...key, expression: this.#expression(key.expression) })),
        };
      case 'project': {
        const shown = inScopeVariables(pattern);
        const variables = shown.filter((name) => !this.bindings.has(name));
        return variables.length === shown.length ? pattern : { ...pattern, variables };
      }
      case 'join':
      case 'union':
      case 'minus':
      case 'distinct':
      case 'reduced':
      case 'slice':
      case 'custom':
        return pattern;
      default:
        return pattern satisfies never;
    }
  }

  /** MINUS removes nothing if its sides share no variable, so a parameter that they share has to stay one. */
  #stillSharing({ left, right }: PatternOf<'minus'>, bound: Pattern): Pattern {
    const shared = alwaysBound(left).filter((name) => this.bindings.has(name) && alwaysBound(right).includes(name));
    if (shared.length === 0) return bound;
    const name = hiddenVariable(`parameter${this.#hiddenCount++}`);
    return mapChildren(bound, (side) => extended(side, name, TRUE));
  }

  /** Keeps the rows that agree with the parameters. */
  #values({ variables, rows, ...rest }: PatternOf<'values'>): Pattern {
    const values = variables.map((name) => this.bindings.get(name));
    const isFree = (_: unknown, column: number) => !values[column];
    const agreeing = rows.filter((row) => row.every((term, column) => !term || (values[column]?.equals(term) ?? true)));
    return { ...rest, variables: variables.filter(isFree), rows: agreeing.map((row) => row.filter(isFree)) };
  }

  #service(service: PatternOf<'service'>): Pattern {
    const bindPart = (part: ServicePart): ServicePart => {
      if (part.kind === 'triples') return { ...part, triples: this.#triples(part.triples) };
      return part.kind === 'group' ? { ...part, pattern: this.#pattern(part.pattern) } : part;
    };
    return {
      ...service,
      name: this.#iri(service.name, 'a service'),
      input: this.#pattern(service.input),
      parts: service.parts.map(bindPart),
      queryText: () => withConstants(service.queryText(), this.bindings),
    };
  }

  #triples(triples: readonly TriplePattern[]): TriplePattern[] {
    return triples.map(({ subject, predicate, object }) => ({
      subject: this.#term(subject),
      predicate: this.#iri(predicate, 'a predicate'),
      object: this.#term(object),
    }));
  }

  #expression(expression: Expression): Expression {
    return rewriteExpression(expression, (node) => {
      const isBoundCall = node.kind === 'builtin' && node.name === 'bound';
      if (isBoundCall && node.args[0].kind === 'constant') return { kind: 'constant', term: TRUE };
      const term = node.kind === 'variable' && this.bindings.get(node.name);
      return term ? { kind: 'constant', term } : node;
    });
  }

  #term(term: PatternTerm): PatternTerm {
    return (term.termType === 'Variable' && this.bindings.get(term.value)) || term;
  }

  #iri(written: NamedNode | Variable, role: string): NamedNode | Variable {
    const term = this.#term(written);
    if (term.termType === 'NamedNode' || term.termType === 'Variable') return term;
    throw new QueryError(`?${written.value} stands for ${role}, so its value must be an IRI`);
  }
}

function extended(input: Pattern, variable: string, term: Term): Pattern {
  return { kind: 'extend', input, variable, expression: { kind: 'constant', term } };
}
