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
  NodeKind,
} from './model/node-kind.js';
export {
  BOOLEAN,
  integer,
  IRI,
  many,
  type NodeProperties,
  nodeSchema,
  one,
  optional,
  STRING,
} from './model/node-schema.js';

// Trees and rows
export type { Layout, Rows } from './storage/rows/rows.js';
export { RowsBuilder } from './storage/rows/rows-builder.js';
export type { Section } from './storage/section.js';
export { sortUnique } from './storage/rows/sort-rows.js';
export type { Tree } from './storage/tree/tree.js';

// Query forms
export type { Pattern } from './sparql/algebra/algebra.js';
export { rewritePattern } from './sparql/algebra/traverse.js';
export { type Batch, batchOfColumn } from './sparql/batch.js';
export type { CustomOperator, Extension, OperatorContext, QueryContext } from './sparql/extension.js';
