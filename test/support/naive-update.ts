/** SPARQL 1.1 Update §4.3 and CONSTRUCT, on a plain list of quads. Templates have no blank nodes here. */
import { termKey } from '../../src/rdf/term-key.js';
import { DEFAULT_GRAPH, quad } from '../../src/rdf/terms.js';
import { evaluateNaively, uniqueBy } from './naive-evaluator.js';

const graphOf = (target) => (target === 'default' ? DEFAULT_GRAPH : target);
const inGraph = (quads, target) => quads.filter(({ graph }) => graph.equals(graphOf(target)));
const union = (left, right) => uniqueBy([...left, ...right], quadText);
const without = (quads, removed) => quads.filter((kept) => !removed.some((other) => other.equals(kept)));

export function quadText({ subject, predicate, object, graph }) {
  return [subject, predicate, object, ...(graph.equals(DEFAULT_GRAPH) ? [] : [graph])].map(termKey).join(' ');
}

/** The legal quads that the solutions make of a template, each once. */
export function instantiate(template, solutions = [new Map()]) {
  const filled = solutions.flatMap((solution) =>
    template.map(({ subject, predicate, object, graph = DEFAULT_GRAPH }) =>
      [subject, predicate, object, graph].map((term) =>
        term.termType === 'Variable' ? solution.get(term.value) : term,
      ),
    ),
  );
  const isLegal = (terms) => terms.every((term, position) => term && (position === 2 || term.termType !== 'Literal'));
  return uniqueBy(
    filled.filter(isLegal).map((terms) => quad(...terms)),
    quadText,
  );
}

export function updateNaively({ operations }, quads, options) {
  return operations.reduce((before, operation) => apply(operation, before, options), uniqueBy(quads, quadText));
}

function apply(operation, quads, options) {
  switch (operation.kind) {
    case 'insertData':
      return union(quads, instantiate(operation.quads));
    case 'deleteData':
      return without(quads, instantiate(operation.quads));
    case 'modify': {
      const solutions = evaluateNaively(operation, quads, options);
      return union(without(quads, instantiate(operation.remove, solutions)), instantiate(operation.insert, solutions));
    }
    case 'clear':
    case 'drop':
      if (operation.target === 'all') return [];
      return operation.target === 'named'
        ? inGraph(quads, 'default')
        : without(quads, inGraph(quads, operation.target));
    default:
      return transfer(operation, quads);
  }
}

/** ADD, COPY and MOVE, all SILENT. */
function transfer({ kind, from, to }, quads) {
  const source = inGraph(quads, from);
  const isMissing = from !== 'default' && source.length === 0;
  if (isMissing || graphOf(from).equals(graphOf(to))) return quads;
  const removed = [...(kind === 'add' ? [] : inGraph(quads, to)), ...(kind === 'move' ? source : [])];
  const copies = source.map(({ subject, predicate, object }) => quad(subject, predicate, object, graphOf(to)));
  return union(without(quads, removed), copies);
}
