/** `mdlc:pathSearchNode`: an index of edges, and the ceilings of the searches that it answers. */
import type { NodeKind } from '../../model/node-kind.js';
import { integer, IRI, nodeSchema, optional, STRING } from '../../model/node-schema.js';
import { MDLC, SEARCH } from '../../model/vocabulary.js';
import type { Ceilings } from './ceilings.js';
import { applyToEdgeIndex, countIndexedEdges, EDGE_INDEX_VERSION } from './edges/edge-index.js';
import { rewritePathSearches } from './rewrite/rewrite-path-searches.js';

export const pathNodeKind: NodeKind<Ceilings> = {
  type: MDLC.pathSearchNode,

  schema: nodeSchema('A path index. Its edges are the triples that pass the filters above it and end in no literal.', {
    [SEARCH.indexid]: optional(IRI, 'The id by which pathSearch:indexid chooses this index.'),
    [MDLC.maxDepth]: optional(integer(1), 'The most edges in a path, whatever a search asks for.'),
    [MDLC.maxPaths]: optional(integer(1), 'The most paths that one search returns.'),
    [MDLC.edgeQuery]: optional(STRING, 'Not supported yet.'),
  }),

  define(properties, context) {
    if (properties.has(MDLC.edgeQuery)) {
      const advice = 'put a filter above the node, or give the search an edge pattern';
      context.error(MDLC.edgeQuery, `mdlc:edgeQuery is not supported yet; ${advice}`);
    }
    return {
      id: properties.iri(SEARCH.indexid),
      settings: {
        maxDepth: properties.integer(MDLC.maxDepth) ?? Infinity,
        maxPaths: properties.integer(MDLC.maxPaths) ?? Infinity,
      },
      contents: { version: EDGE_INDEX_VERSION },
      storesNothing: !context.isFiltered,
    };
  },

  apply: (_index, section, change) => applyToEdgeIndex(section, change),

  countEntries: (_index, section) => countIndexedEdges(section),

  extension: (indexes) => ({
    rewrite: (pattern, context, rewriteBody) => rewritePathSearches(pattern, indexes, context, rewriteBody),
  }),
};
