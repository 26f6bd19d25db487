/**
 * SPARQL 1.1 §18.5 and §18.6, written down as directly as possible: solutions are Maps, everything is a nested loop.
 * It shares only the parser and the functions on single terms with the engine.
 */
import { termKey } from '../../src/rdf/term-key.js';
import { literal } from '../../src/rdf/terms.js';
import { booleanLiteral, integerLiteral } from '../../src/rdf/xsd/literals.js';
import { rewriteExpression } from '../../src/sparql/algebra/traverse.js';
import { isHiddenVariable } from '../../src/sparql/algebra/variables.js';
import { createAccumulator } from '../../src/sparql/functions/aggregates.js';
import { compileExpression } from '../../src/sparql/functions/compile-expression.js';
import { effectiveBoolean } from '../../src/sparql/functions/effective-boolean.js';
import { compareSortKeys, sortKey } from '../../src/sparql/functions/order.js';

const keyOf = (term) => (term ? termKey(term) : 'unbound');
const compatible = (left, right) => [...left].every(([name, term]) => !right.has(name) || right.get(name).equals(term));
const merge = (left, right) => new Map([...left, ...right]);
const join = (lefts, rights) =>
  lefts.flatMap((left) => rights.filter((right) => compatible(left, right)).map((right) => merge(left, right)));
const solutionOf = (entries) => new Map(entries.filter(([, term]) => term !== undefined));
const restrict = (solution, keep) => new Map([...solution].filter(([name]) => keep(name)));
export const uniqueBy = (items, key) => [...new Map(items.map((item) => [key(item), item])).values()];

export function solutionText(solution) {
  return [...solution]
    .map(([name, term]) => `${name}=${termKey(term)}`)
    .sort()
    .join(' ');
}

/** `query` may also be the operation DELETE/INSERT. */
export function evaluateNaively(query, quads, { unionDefaultGraph = false } = {}) {
  const triplesIn = (isIncluded) =>
    uniqueBy(
      quads
        .filter(({ graph }) => isIncluded(graph))
        .map(({ subject, predicate, object }) => [subject, predicate, object]),
      (triple) => triple.map(keyOf).join(' '),
    );
  const isDefault = (graph) => {
    if (query.dataset) return query.dataset.defaultGraphs.some((name) => name.equals(graph));
    if (query.withGraph) return query.withGraph.equals(graph);
    return unionDefaultGraph || graph.termType === 'DefaultGraph';
  };
  const stored = quads.map(({ graph }) => graph).filter((graph) => graph.termType !== 'DefaultGraph');
  const named = uniqueBy(query.dataset?.namedGraphs ?? stored, keyOf).map((name) => ({
    name,
    triples: triplesIn((graph) => name.equals(graph)),
  }));
  return evaluate(query.pattern, { triples: triplesIn(isDefault), named, fixed: new Map() });
}

/** `where.fixed` holds the variables that an enclosing EXISTS has substituted. Every solution carries them. */
function evaluate(pattern, where) {
  const of = (child) => evaluate(child, where);
  const passes = (condition, solution) => effectiveBoolean(valueOf(condition, solution, where)) === true;
  const withFixed = (solutions) => join([where.fixed], solutions);

  switch (pattern.kind) {
    case 'bgp':
      return pattern.triples.reduce(
        (solutions, { subject, predicate, object }) =>
          join(solutions, matches([subject, predicate, object], where.triples)),
        [where.fixed],
      );
    case 'path': {
      const ends = [pattern.subject, pattern.object].map(
        (end) => (end.termType === 'Variable' && where.fixed.get(end.value)) || end,
      );
      const constants = ends.map((end) => (end.termType === 'Variable' ? undefined : end));
      return withFixed(matches(ends, pairsOf(pattern.path, where.triples, constants)));
    }
    case 'join':
      return pattern.inputs.map(of).reduce(join);
    case 'union':
      return pattern.inputs.flatMap(of);
    case 'leftJoin': {
      const rights = of(pattern.right);
      return of(pattern.left).flatMap((left) => {
        const extended = join([left], rights).filter((both) => !pattern.condition || passes(pattern.condition, both));
        return extended.length > 0 ? extended : [left];
      });
    }
    case 'minus': {
      const rights = of(pattern.right);
      const removes = (left, right) => compatible(left, right) && [...left.keys()].some((name) => right.has(name));
      return of(pattern.left).filter((left) => !rights.some((right) => removes(left, right)));
    }
    case 'filter':
      return of(pattern.input).filter((solution) => passes(pattern.condition, solution));
    case 'extend':
      return of(pattern.input).flatMap((solution) =>
        join([solution], [solutionOf([[pattern.variable, valueOf(pattern.expression, solution, where)]])]),
      );
    case 'graph':
      return where.named.flatMap(({ name, triples }) =>
        join(evaluate(pattern.input, { ...where, triples }), matches([pattern.name], [[name]])),
      );
    case 'values':
      return withFixed(
        pattern.rows.map((row) => solutionOf(pattern.variables.map((name, index) => [name, row[index]]))),
      );
    case 'group':
      return withFixed(groupsOf(pattern, of(pattern.input), where));
    case 'orderBy': {
      const compareBy = ({ expression, descending }, left, right) =>
        compareSortKeys(sortKey(valueOf(expression, left, where)), sortKey(valueOf(expression, right, where))) *
        (descending ? -1 : 1);
      return of(pattern.input).sort(
        (left, right) => pattern.keys.map((key) => compareBy(key, left, right)).find(Boolean) ?? 0,
      );
    }
    case 'project': {
      const isKept = (name) => (pattern.variables === '*' ? !isHiddenVariable(name) : pattern.variables.includes(name));
      const inner = evaluate(pattern.input, { ...where, fixed: restrict(where.fixed, isKept) });
      return withFixed(inner.map((solution) => restrict(solution, isKept)));
    }
    case 'distinct':
      return uniqueBy(of(pattern.input), solutionText);
    case 'slice':
      return of(pattern.input).slice(pattern.offset, pattern.offset + pattern.limit);
    default:
      throw new Error(`the naive evaluator has no ${pattern.kind}`);
  }
}

/** The solutions that make `terms` equal to one of the tuples. */
function matches(terms, tuples) {
  return tuples.flatMap((tuple) =>
    terms.reduce(
      (solutions, term, index) => {
        if (term.termType === 'Variable') return join(solutions, [new Map([[term.value, tuple[index]]])]);
        return term.equals(tuple[index]) ? solutions : [];
      },
      [new Map()],
    ),
  );
}

/** `constants` has the start and the end, if they are constants, which a path of no steps matches even if the graph lacks them. */
function pairsOf(path, triples, constants) {
  const of = (child) => pairsOf(child, triples, constants);
  const unique = (pairs) => uniqueBy(pairs, (pair) => pair.map(keyOf).join(' '));
  const compose = (firsts, seconds) =>
    firsts.flatMap(([start, middle]) =>
      seconds.filter(([other]) => other.equals(middle)).map(([, end]) => [start, end]),
    );
  const edges = (test) =>
    triples.filter(([, predicate]) => test(predicate)).map(([subject, , object]) => [subject, object]);
  const stay = () =>
    [...constants.filter(Boolean), ...triples.flatMap(([subject, , object]) => [subject, object])].map((node) => [
      node,
      node,
    ]);
  const closure = (steps) => {
    let reached = unique(steps);
    for (let size = -1; size < reached.length; reached = unique([...reached, ...compose(reached, steps)]))
      size = reached.length;
    return reached;
  };

  switch (path.kind) {
    case 'link':
      return edges((predicate) => predicate.equals(path.predicate));
    case 'negated':
      return edges((predicate) => !path.predicates.some((excluded) => excluded.equals(predicate)));
    case 'inverse':
      return pairsOf(path.path, triples, constants.toReversed()).map(([start, end]) => [end, start]);
    case 'sequence':
      // Each inner end is a variable.
      return path.paths
        .map((leg, index) =>
          pairsOf(leg, triples, [index === 0 && constants[0], index === path.paths.length - 1 && constants[1]]),
        )
        .reduce(compose);
    case 'alternative':
      return path.paths.flatMap(of);
    case 'zeroOrOne':
      return unique([...stay(), ...of(path.path)]);
    case 'zeroOrMore':
      return unique([...stay(), ...closure(of(path.path))]);
    default:
      return closure(of(path.path));
  }
}

function groupsOf({ keys, aggregates }, solutions, where) {
  const groups = new Map(keys.length === 0 ? [['', []]] : []);
  for (const solution of solutions) {
    const key = keys.map((name) => keyOf(solution.get(name))).join(' ');
    groups.set(key, [...(groups.get(key) ?? []), solution]);
  }
  return [...groups.values()].map((members) =>
    solutionOf([
      ...keys.map((name) => [name, members[0].get(name)]),
      ...aggregates.map((aggregate) => [aggregate.variable, aggregateOf(aggregate, members, where)]),
    ]),
  );
}

function aggregateOf(aggregate, members, where) {
  const whole = (solution) => literal(solutionText(restrict(solution, (name) => !isHiddenVariable(name))));
  const all = members.map((solution) =>
    aggregate.argument ? valueOf(aggregate.argument, solution, where) : whole(solution),
  );
  const values = aggregate.distinct ? uniqueBy(all, keyOf) : all;
  if (aggregate.name === 'count') return integerLiteral(values.filter(Boolean).length);
  const accumulator = createAccumulator(aggregate);
  for (const value of values) accumulator.add(value);
  return accumulator.result();
}

function valueOf(expression, solution, where) {
  const withoutExists = rewriteExpression(expression, (node) => {
    if (node.kind !== 'exists') return node;
    return { kind: 'constant', term: booleanLiteral(evaluate(node.pattern, { ...where, fixed: solution }).length > 0) };
  });
  const terms = [];
  const scope = {
    slotOf: (name) => terms.push(solution.get(name)) - 1,
    functions: new Map(),
    checkDeadline: () => undefined,
    checkRoom: () => undefined,
    warn() {},
  };
  return compileExpression(withoutExists, scope)({ terms, serial: 0 });
}
