import type { Prologue } from '../../syntax/prologue.js';
import type { DatasetSyntax, QuerySyntax } from '../../syntax/syntax-tree.js';
import type { DatasetClause, Query } from '../algebra.js';
import { translateUnprojected } from './translate-solutions.js';
import type { Translation } from './translation.js';

export function translateQuery(query: QuerySyntax, prologue: Prologue, translation: Translation): Query {
  const common = {
    pattern: query.queryType === 'SELECT' ? translation.select(query) : translateUnprojected(query, translation),
    dataset: translateDataset(query.from),
    baseIri: prologue.baseIri,
    prefixes: Object.fromEntries(prologue.declared),
  };
  switch (query.queryType) {
    case 'SELECT':
      return { form: 'select', ...common };
    case 'ASK':
      return { form: 'ask', ...common };
    case 'CONSTRUCT':
      return { form: 'construct', template: query.template ?? [], ...common };
    case 'DESCRIBE': {
      const named = query.variables.filter((resource) => resource.termType !== 'Wildcard');
      return { form: 'describe', resources: named.length > 0 ? named : '*', ...common };
    }
  }
}

export function translateDataset(dataset: DatasetSyntax | undefined): DatasetClause | undefined {
  return dataset && { defaultGraphs: dataset.default, namedGraphs: dataset.named };
}
