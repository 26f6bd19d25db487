/** `trimaran/plugin`: what the author of a plug-in needs. */
export type { RdfParser } from './formats/rdf-parser.js';
export type { Plugin, PluginAggregate, PluginFunction } from './repository/plugins/plugin.js';

// Terms and errors
export { DataError, QueryError } from './base/errors.js';
export { blankNode, literal, namedNode, quad, type Term } from './rdf/terms.js';
export { booleanLiteral, doubleLiteral, integerLiteral, numberOf } from './rdf/xsd/literals.js';

// Node kinds
export type {
  DefinitionContext,
  IndexChange,
  IndexChoice,
  IndexDefinition,
  IndexNode,
  ModelQuery,
  NodeKind,
  QueryFeatures,
  SolutionChange,
  Surroundings,
} from './model/node-kind.js';
export {
  BOOLEAN,
  integer,
  IRI,
  many,
  type NodeProperties,
  nodeSchema,
  type NodeSchema,
  one,
  optional,
  type PropertySchema,
  STRING,
  type ValueSchema,
} from './model/node-schema.js';

// Trees and rows
export type { Deadline } from './base/deadline.js';
export { RowsBuilder } from './storage/rows/rows-builder.js';
export type { Layout, Rows } from './storage/rows/rows.js';
export { sortUnique } from './storage/rows/sort-rows.js';
export type { Section } from './storage/section.js';
export type { Tree } from './storage/tree/tree.js';
export type { Snapshot } from './store/snapshot.js';

// Query forms
export type { Pattern } from './sparql/algebra/algebra.js';
export { rewritePattern } from './sparql/algebra/traverse.js';
export { type Batch, type Batches, batchOfColumn } from './sparql/batch.js';
export type { CustomOperator, Extension, OperatorContext, QueryContext } from './sparql/extension.js';
