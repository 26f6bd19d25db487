import type { NamedNode } from '../../../rdf/terms.js';
import {
  type ChangeSyntax,
  describeBlankNode,
  type GraphReference,
  type ManagementSyntax,
  type QuadSyntax,
  type UpdateSyntax,
} from '../../syntax/syntax-tree.js';
import type { GraphTarget, Pattern, QuadPattern, TriplePattern, UpdateOperation } from '../algebra.js';
import { joinOf } from '../build.js';
import { translateDataset } from './translate-query.js';
import type { Translation } from './translation.js';

export function translateUpdate({ updates }: UpdateSyntax, translation: Translation): UpdateOperation[] {
  return updates.map((update) =>
    'updateType' in update ? translateChange(update, translation) : translateManagement(update),
  );
}

function translateChange(change: ChangeSyntax, translation: Translation): UpdateOperation {
  if (change.updateType === 'insert') {
    refuseVariables(change.insert, 'INSERT DATA', translation);
    checkInsertedData(change.insert, translation);
    if (!hasParameters(change.insert, translation)) return { kind: 'insertData', quads: change.insert };
    return { kind: 'modify', remove: [], insert: change.insert, pattern: joinOf([]) };
  }
  refuseBlankNodes(change.delete, translation);
  switch (change.updateType) {
    case 'delete':
      refuseVariables(change.delete, 'DELETE DATA', translation);
      if (!hasParameters(change.delete, translation)) return { kind: 'deleteData', quads: change.delete };
      return { kind: 'modify', remove: change.delete, insert: [], pattern: joinOf([]) };
    case 'deletewhere':
      return { kind: 'modify', remove: change.delete, insert: [], pattern: patternOfQuads(change.delete) };
    case 'insertdelete':
      return {
        kind: 'modify',
        remove: inGraph(change.delete, change.graph),
        insert: inGraph(change.insert, change.graph),
        pattern: translation.group(change.where),
        withGraph: change.graph,
        dataset: translateDataset(change.using),
      };
  }
}

function hasParameters(quads: readonly QuadSyntax[], translation: Translation): boolean {
  return quads.some(({ subject, predicate, object, graph }) =>
    [subject, predicate, object, graph].some((term) => translation.isParameter(term)),
  );
}

function refuseVariables(quads: readonly QuadSyntax[], operation: string, translation: Translation): void {
  for (const { subject, predicate, object, graph } of quads) {
    const found = [graph, subject, predicate, object].find(
      (term) => term?.termType === 'Variable' && !translation.isParameter(term),
    );
    if (found) throw translation.error(`${operation} cannot hold the variable ?${found.value}`, found);
  }
}

function refuseBlankNodes(quads: readonly QuadSyntax[], translation: Translation): void {
  for (const { subject, object } of quads) {
    const found = [subject, object].find((term) => term.termType === 'BlankNode');
    if (!found) continue;
    const problem = `DELETE cannot hold the blank node ${describeBlankNode(found)}; match it with a variable`;
    throw translation.error(problem, found);
  }
}

function checkInsertedData(quads: readonly QuadSyntax[], translation: Translation): void {
  for (const { subject, object } of quads) {
    if (subject.termType === 'Literal') throw translation.error('a literal cannot be a subject', subject);
    if (subject.termType === 'BlankNode') translation.claimBlankNode(subject, quads);
    if (object.termType === 'BlankNode') translation.claimBlankNode(object, quads);
  }
}

function inGraph(quads: readonly QuadSyntax[], graph: NamedNode | undefined): readonly QuadPattern[] {
  return graph ? quads.map((quad) => ({ ...quad, graph: quad.graph ?? graph })) : quads;
}

/** The quads of one GRAPH block share their graph's term. */
function patternOfQuads(quads: readonly QuadSyntax[]): Pattern {
  const blocks = new Map<QuadSyntax['graph'], TriplePattern[]>();
  for (const { graph, ...triple } of quads) {
    const triples = blocks.get(graph) ?? [];
    triples.push(triple);
    blocks.set(graph, triples);
  }
  const inputs = [...blocks].map(([name, triples]): Pattern => {
    const input: Pattern = { kind: 'bgp', triples };
    return name ? { kind: 'graph', name, input } : input;
  });
  return joinOf(inputs);
}

function translateManagement(operation: ManagementSyntax): UpdateOperation {
  const { silent } = operation;
  switch (operation.type) {
    case 'load':
      return { kind: 'load', silent, source: operation.source, into: operation.destination };
    case 'create':
      return { kind: 'create', silent, graph: operation.graph.name };
    case 'clear':
    case 'drop':
      return { kind: operation.type, silent, target: graphsOf(operation.graph) };
    case 'add':
    case 'copy':
    case 'move':
      return { kind: operation.type, silent, from: graphOf(operation.source), to: graphOf(operation.destination) };
  }
}

function graphOf({ name }: GraphReference): GraphTarget {
  return name ?? 'default';
}

function graphsOf(reference: GraphReference): GraphTarget | 'named' | 'all' {
  if (reference.all) return 'all';
  return reference.named ? 'named' : graphOf(reference);
}
