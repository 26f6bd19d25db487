import { Diagnostics } from './compiler/diagnostics.js';
import { IndexCompiler } from './compiler/index-compiler.js';
import {
  MAIN,
  warnAboutIdleIndexes,
  warnAboutUnreachedNodes,
  checkLiterals,
  checkMainIsDescribed,
} from './compiler/lints.js';
import { NodeCompiler } from './compiler/node-compiler.js';
import { NodeReader } from './compiler/node-reader.js';
import { readModelGraph } from './compiler/read-model-graph.js';
import type { SchemaCheck } from './compiler/schema-faults.js';
import { Templates } from './compiler/templates.js';
import type { Model, ModelSettings, ModelSource } from './model.js';
import type { NodeKind } from './node-kind.js';
import type { NodeProperties } from './node-schema.js';
import { DEFAULT_TIMEOUT_SECONDS, MAIN_SCHEMA } from './structure-schemas.js';
import { EVERY_TRIPLE } from './triple-filter.js';
import { MDLC } from './vocabulary.js';

export interface CompileOptions {
  /** The kinds of index that the model may use. */
  readonly kinds: readonly NodeKind[];
  /** The store's directory, for template variables such as `${locationNative}`. */
  readonly location?: string;
  /** The caller loads it, since it brings ajv. */
  readonly schemaFaults: SchemaCheck;
}

/** Reads and checks a model. Throws a `ModelError` that holds every fault found. */
export function compileModel(source: ModelSource, { kinds, location, schemaFaults }: CompileOptions): Model {
  const diagnostics = new Diagnostics(source.text);
  const graph = readModelGraph(source, diagnostics);
  const reader = new NodeReader(graph, diagnostics, new Templates(location), kinds, schemaFaults);
  const indexes = new IndexCompiler(graph, diagnostics);
  const nodes = new NodeCompiler(reader, indexes, kinds);

  checkMainIsDescribed(graph, diagnostics);
  reader.defineVariables(graph.statements(MAIN, MDLC.parsedStringParam));
  const main = reader.read(
    { object: MAIN, place: graph.placeOf(MAIN) ?? { file: source.file } },
    MAIN_SCHEMA,
    'mdlc:main',
  );
  const root = nodes.compileAll(main.links(MDLC.node), EVERY_TRIPLE).at(0);
  checkLiterals(reader);
  diagnostics.throwIfFailed();

  // These come last, since an error can make a sound node look unused.
  const model: Model = {
    source,
    settings: settingsOf(main),
    prefixes: graph.prefixes,
    root,
    indexes: indexes.compiled,
    warnings: [],
  };
  warnAboutUnreachedNodes(reader);
  warnAboutIdleIndexes(model, diagnostics);
  return { ...model, warnings: diagnostics.inDocumentOrder() };
}

function settingsOf(main: NodeProperties): ModelSettings {
  return {
    serverPort: main.integer(MDLC.serverPort),
    timeoutQuery: main.integer(MDLC.timeoutQuery) ?? DEFAULT_TIMEOUT_SECONDS,
    timeoutUpdate: main.integer(MDLC.timeoutUpdate) ?? DEFAULT_TIMEOUT_SECONDS,
    unionDefaultGraph: main.boolean(MDLC.unionDefaultGraph) ?? false,
    voidInDefaultGraph: main.boolean(MDLC.voidInDefaultGraph) ?? false,
    storageMode: main.iri(MDLC.storageMode),
    dumpLocation: main.string(MDLC.dumpLocation),
    options: main.iris(MDLC.option),
  };
}
