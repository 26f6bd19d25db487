import { BlankNodeScope } from '../rdf/blank-node-scope.js';
import type { Literal } from '../rdf/terms.js';
import { dateTimeLiteral } from '../rdf/xsd/literals.js';
import type { Extension, QueryContext } from './extension.js';
import type { CustomAggregate } from './functions/aggregates.js';
import type { Builtin } from './functions/evaluator.js';
import type { RunContext } from './operators/operator.js';

/** What all operators of one query share. The aggregates of a library are added once that is loaded. */
export interface SharedContext extends Omit<RunContext, 'start'> {
  readonly aggregates: Map<string, CustomAggregate>;
}

export function sharedContext(
  query: QueryContext & { readonly libraryFunctions: ReadonlyMap<string, Builtin> },
  { extensions = [], baseIri }: { readonly extensions?: readonly Extension[]; readonly baseIri?: string },
  startTime: number,
): SharedContext {
  const { snapshot, terms, deadline, limits, memory, warn, libraryFunctions } = query;
  let now: Literal | undefined;
  let solutionCount = 0;
  return {
    snapshot,
    terms,
    resultIds: terms,
    deadline,
    limits,
    memory,
    warn,
    parameters: new Map(),
    aggregates: merged(extensions, 'aggregates'),
    numberSolutions: (count) => (solutionCount += count) - count,
    expressions: {
      now: () => (now ??= dateTimeLiteral(new Date(startTime))),
      baseIri,
      blankNodes: new BlankNodeScope(),
      functions: merged(extensions, 'functions'),
      libraryFunctions,
      checkDeadline: () => deadline.check(),
      checkRoom: (bytes) => memory.checkRoom(bytes, 'a text that it computes'),
      warn,
    },
  };
}

type Defined<Kind extends 'functions' | 'aggregates'> = NonNullable<Extension[Kind]>[string];

function merged<Kind extends 'functions' | 'aggregates'>(extensions: readonly Extension[], kind: Kind) {
  const all = new Map<string, Defined<Kind>>();
  for (const extension of extensions) {
    for (const iri in extension[kind]) all.set(iri, extension[kind][iri] as Defined<Kind>);
  }
  return all;
}
