import type { NodeKind } from '../../model/node-kind.js';
import { MDLC } from '../../model/vocabulary.js';
import { textExtension } from './forms/text-extension.js';
import { defineTextIndex } from './node/define-text-index.js';
import { TEXT_NODE_SCHEMA } from './node/text-node-schema.js';
import type { TextSettings } from './text-settings.js';

/** The full-text index: one node that answers every form of text search. */
export const textNodeKind: NodeKind<TextSettings> = {
  type: MDLC.luceneNode,
  schema: TEXT_NODE_SCHEMA,
  define: defineTextIndex,
  apply: ({ settings }, section, change) => settings.engine.apply(settings, section, change),
  countEntries: ({ settings }, section) => settings.engine.countStatements(section),
  prepare: ({ settings }) => settings.analyzer.load?.(),
  release: ({ settings }) => settings.engine.release?.(settings),
  extension: textExtension,
};
