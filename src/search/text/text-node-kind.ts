import type { NodeKind } from '../../model/node-kind.js';
import { MDLC } from '../../model/vocabulary.js';
import { withSpatialFilters } from '../geo/index/rewrite/rewrite-spatial-filters.js';
import { applyToSpatialIndex, countGeometries } from '../geo/index/spatial-trees.js';
import { textExtension } from './forms/text-extension.js';
import { defineTextIndex } from './node/define-text-index.js';
import { TEXT_NODE_SCHEMA } from './node/text-node-schema.js';
import { OpenSearchEngine } from './opensearch/open-search-engine.js';
import type { TextSettings } from './text-settings.js';

/** The full-text index: one node that answers every form of text search, and keeps a spatial index of its geometries. */
export const textNodeKind: NodeKind<TextSettings> = {
  type: MDLC.luceneNode,
  schema: TEXT_NODE_SCHEMA,
  define: defineTextIndex,
  async apply({ settings }, section, change) {
    const withWords = await settings.engine.apply(settings, section, change);
    return applyToSpatialIndex(settings.geometryPredicates, withWords, change);
  },
  countEntries: ({ settings }, section) => settings.engine.countStatements(section),
  countOthers: (_index, section) => countGeometries(section),
  comparableRows: ({ settings }, section) => settings.engine.comparableRows?.(section),
  prepare(index, surroundings) {
    if (surroundings) OpenSearchEngine.of(index)?.attach(index, surroundings);
    return index.settings.analyzer.load?.();
  },
  release: ({ settings }) => settings.engine.release?.(settings),
  extension: (indexes) => withSpatialFilters(textExtension(indexes), indexes.all),
};
