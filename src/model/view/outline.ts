/** A model as plain data, for drawing. */
import type { Diagnostic } from '../model-error.js';
import type { Model, ModelNode } from '../model.js';
import type { IndexNode } from '../node-kind.js';
import { listNodes, MAIN_ID } from './model-nodes.js';
import { Wording } from './wording.js';

export interface OutlinedIndex {
  /** The one that a status and a reindex use. */
  readonly name: string;
  /** The IRI of the node kind. */
  readonly type: string;
  readonly id?: string;
  /** Indexes with the same one hold the same, in whichever model and under whichever name. */
  readonly fingerprint: string;
}

export interface OutlineNode {
  /** The same in a graph and in a trace of one model. */
  readonly id: string;
  /** Only `main` has none. */
  readonly parent?: string;
  readonly kind: 'main' | ModelNode['kind'];
  readonly label: string;
  /** Its conditions, a line each. */
  readonly details: readonly string[];
  readonly index?: OutlinedIndex;
  readonly line?: number;
  readonly column?: number;
}

export interface ModelOutline {
  /** Depth first, so a parent comes before its children. */
  readonly nodes: readonly OutlineNode[];
  readonly warnings: readonly Diagnostic[];
}

const LONGEST_QUERY = 100;
const TITLES = { filter: 'filter', multiFilter: 'by type', linked: 'side by side' };

export function outlineModel(model: Model): ModelOutline {
  const wording = new Wording(model.prefixes);
  const nodes = listNodes(model).map(({ id, parent, node }): OutlineNode => {
    const { line, column } = node.place;
    const title = node.kind === 'index' ? wording.iri(node.index.kind.type) : TITLES[node.kind];
    const label = node.iri === undefined ? title : `${title} ${wording.iri(node.iri)}`;
    const common = { id, parent, kind: node.kind, label, line, column };
    if (node.kind !== 'index')
      return { ...common, details: node.kind === 'filter' ? [wording.filter(node.filter)] : [] };
    const { index } = node;
    return {
      ...common,
      details: detailsOf(index, wording),
      index: { name: index.name, type: index.kind.type, id: index.id, fingerprint: index.sectionName },
    };
  });
  return {
    nodes: [{ id: MAIN_ID, kind: 'main', label: 'mdlc:main', details: [] }, ...nodes],
    warnings: model.warnings,
  };
}

function detailsOf({ id, filter, reindexQuery, solutions }: IndexNode, wording: Wording): string[] {
  const details = [id === undefined ? 'no id' : `id ${wording.iri(id)}`];
  if (filter) details.push(wording.filter(filter));
  const query = reindexQuery ?? solutions?.query;
  if (query) {
    const text = query.text
      .replace(/^(\s*PREFIX\s+\S*\s*<[^>]*>)+/i, '')
      .replace(/\s+/g, ' ')
      .trim();
    details.push(text.length > LONGEST_QUERY ? `${text.slice(0, LONGEST_QUERY)}…` : text);
  }
  return details;
}
