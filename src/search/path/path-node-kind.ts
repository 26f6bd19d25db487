/** `mdlc:pathSearchNode`: an index of edges, and the ceilings of the searches that it answers. */
import type { NodeKind } from '../../model/node-kind.js';
import { integer, IRI, nodeSchema, optional, STRING } from '../../model/node-schema.js';
import { MDLC, SEARCH } from '../../model/vocabulary.js';
import { applyToEdgeIndex, countIndexedEdges, EDGE_INDEX_VERSION } from './edges/edge-index.js';
import { EdgeQueryFormat, ENDS } from './edges/edge-query-format.js';
import { applyEdgeSolutions } from './edges/edge-query-index.js';
import type { PathSettings } from './path-settings.js';
import { rewritePathSearches } from './rewrite/rewrite-path-searches.js';

export const pathNodeKind: NodeKind<PathSettings> = {
  type: MDLC.pathSearchNode,

  schema: nodeSchema(
    'A path index. Its edges are the solutions of its edge query, or else the triples that pass the filters above it and end in no literal.',
    {
      [SEARCH.indexid]: optional(IRI, 'The id by which pathSearch:indexid chooses this index.'),
      [MDLC.maxDepth]: optional(integer(1), 'The most edges in a path, whatever a search asks for.'),
      [MDLC.maxPaths]: optional(integer(1), 'The most paths that one search returns.'),
      [MDLC.edgeQuery]: optional(STRING, 'A SELECT of ?start, ?end and any edge properties. Each solution is an edge.'),
    },
  ),

  define(properties, context) {
    const text = properties.string(MDLC.edgeQuery);
    const query = text === undefined ? undefined : context.query(MDLC.edgeQuery, text, ENDS);
    if (query && context.isFiltered) {
      const advice = 'put their conditions into the query';
      context.warn(MDLC.edgeQuery, `mdlc:edgeQuery reads the whole store, whatever the filters above it; ${advice}`);
    }
    return {
      id: properties.iri(SEARCH.indexid),
      settings: {
        maxDepth: properties.integer(MDLC.maxDepth) ?? Infinity,
        maxPaths: properties.integer(MDLC.maxPaths) ?? Infinity,
        edgeQuery: query && new EdgeQueryFormat(query.query),
      },
      contents: { version: EDGE_INDEX_VERSION },
      solutions: query && { query, keys: ENDS },
      storesNothing: !query && !context.isFiltered,
    };
  },

  apply: (_index, section, change) => applyToEdgeIndex(section, change),

  applySolutions: ({ settings: { edgeQuery } }, section, change) =>
    edgeQuery ? applyEdgeSolutions(edgeQuery, section, change) : Promise.resolve(section),

  countEntries: (_index, section) => countIndexedEdges(section),

  extension: (indexes) => ({
    rewrite: (pattern, context, rewriteBody) => rewritePathSearches(pattern, indexes, context, rewriteBody),
  }),
};
