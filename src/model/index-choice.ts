/** Which index answers a search, and which a name stands for. */
import { UsageError } from '../base/errors.js';
import type { Filter, Model, ModelNode } from './model.js';
import type { IndexChoice, IndexNode, NodeKind, QueryFeatures } from './node-kind.js';

export function indexChoice<Settings>(model: Model, kind: NodeKind<Settings>): IndexChoice<Settings> {
  const isOfKind = (index: IndexNode): index is IndexNode<Settings> => index.kind.type === kind.type;
  return {
    all: model.indexes.filter(isOfKind),
    reachedBy: (features) => (model.root ? indexesReached(model.root, features).filter(isOfKind) : []),
  };
}

function indexesReached(node: ModelNode, features: QueryFeatures): IndexNode[] {
  switch (node.kind) {
    case 'index':
      return [node.index];
    case 'filter':
      return passesQuery(node.filter, features) ? indexesReached(node.child, features) : [];
    case 'multiFilter':
    case 'linked':
      return node.children.flatMap((child) => indexesReached(child, features));
  }
}

function passesQuery(filter: Filter, features: QueryFeatures): boolean {
  switch (filter.kind) {
    case 'all':
      return filter.filters.every((operand) => passesQuery(operand, features));
    case 'any':
      return filter.filters.some((operand) => passesQuery(operand, features));
    case 'triples':
      return true;
    case 'queries':
      return features[filter.feature];
  }
}

/** The first index with this id. A search without an id gets the first index without one, never a union. */
export function chooseIndex<Settings>(
  candidates: readonly IndexNode<Settings>[],
  id: string | undefined,
): IndexNode<Settings> | undefined {
  return candidates.find((index) => index.id === id);
}

/**
 * The warning for a search that no index answers.
 * @param all Every index of the kind, whether the query reaches it or not.
 * @param noun What the user calls one, such as `text index`.
 * @param idProperty How this form of search names an index, such as `search:indexid`.
 */
export function describeMissingIndex(
  all: readonly IndexNode[],
  id: string | undefined,
  noun = 'text index',
  idProperty = 'search:indexid',
): string {
  if (all.length === 0) return `the model has no ${noun}, so the search finds nothing`;
  const wanted = id === undefined ? 'without an id' : `with the id <${id}>`;
  if (chooseIndex(all, id)) {
    return `the filters above the ${noun} ${wanted} do not let this query through, so the search finds nothing`;
  }
  const ids = all.flatMap((index) => (index.id === undefined ? [] : `<${index.id}>`));
  const ways: string[] = [];
  if (ids.length > 0) ways.push(`set ${idProperty} to ${ids.length > 1 ? 'one of ' : ''}${ids.join(', ')}`);
  if (chooseIndex(all, undefined)) ways.push(`leave ${idProperty} out to use the one without an id`);
  return `the model has no ${noun} ${wanted}, so the search finds nothing; ${ways.join(', or ')}`;
}

/** By id or name, or else by the last part of an id, as in `titles` or `my:titles`. Throws if there is none. */
export function indexesNamed<Index extends Pick<IndexNode, 'id' | 'name'>>(
  wanted: string,
  indexes: readonly Index[],
): Index[] {
  const found = indexes.filter(({ id, name }) => wanted === id || wanted === name);
  if (found.length > 0) return found;
  const withoutPrefix = wanted.replace(/^[\w.-]*:/, '');
  const abbreviated = indexes.filter(({ id }) => id !== undefined && lastPartOf(id) === withoutPrefix);
  if (abbreviated.length === 1) return abbreviated;
  const known = indexes.length > 0 ? indexes.map(({ name }) => name).join(', ') : 'none';
  throw new UsageError(`the model has no index ${wanted}; it has ${known}`);
}

export function lastPartOf(iri: string): string {
  return iri.replace(/^.*[/#:]/, '');
}
