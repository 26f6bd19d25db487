import type { PluggedParser } from '../formats/rdf-parser.js';
import { BlankNodeScope } from '../rdf/blank-node-scope.js';
import { dateTimeLiteral } from '../rdf/xsd/literals.js';
import { Deadline } from '../store/deadline.js';
import { NO_TERM } from '../store/dictionary.js';
import type { Snapshot } from '../store/snapshot.js';
import type { DatasetClause, Pattern } from './algebra/algebra.js';
import { inScopeVariables } from './algebra/variables.js';
import { type Batch, splitBatch, UNIT_BATCH } from './batch.js';
import { type Dataset, resolveDataset } from './dataset.js';
import type { PlanRecorder } from './explain/plan-recorder.js';
import type { Extension, QueryContext } from './extension.js';
import type { RunContext } from './operators/operator.js';
import type { CustomAggregate } from './functions/aggregates.js';
import type { Builtin } from './functions/evaluator.js';
import { isCalledIn } from './functions/function-library.js';
import { startPlan } from './operators/start-plan.js';
import { type Flow, UNIT_FLOW } from './plan/flow.js';
import type { Plan } from './plan/plan.js';
import { Planner } from './plan/planner.js';
import { QueryTerms } from './query-terms.js';
import { NO_REMOTE_ACCESS, type RemoteAccess } from './remote/remote-access.js';
import { serviceExtension } from './remote/service-extension.js';

export interface EvaluationOptions {
  readonly extensions?: readonly Extension[];
  /** Without a dataset, the default graph is all graphs together. */
  readonly unionDefaultGraph?: boolean;
  /** Overrides the query's own. */
  readonly dataset?: DatasetClause;
  readonly baseIri?: string;
  readonly deadline?: Deadline;
  readonly warn?: (message: string) => void;
  /** Without it, SERVICE and LOAD reach nothing. */
  readonly remote?: RemoteAccess;
  /** For LOAD, besides the built-in syntaxes. */
  readonly parsers?: readonly PluggedParser[];
  /** Is told of each plan that `prepare` makes, and may measure its run. */
  readonly recorder?: PlanRecorder;
}

/** A pattern that is ready to run. */
export interface PreparedPattern {
  /** Those in scope, once the extensions have had their say. */
  readonly variables: readonly string[];
  readonly plan: Plan;
  run(): AsyncIterable<Batch>;
}

/** Evaluates patterns on one snapshot: extensions rewrite them, the planner orders them, operators run them. */
export class Evaluation implements QueryContext {
  readonly terms: QueryTerms;
  readonly deadline: Deadline;
  readonly warn: (message: string) => void;
  readonly #runContext: Omit<RunContext, 'start'>;
  readonly #aggregates: Map<string, CustomAggregate>;
  readonly libraryFunctions = new Map<string, Builtin>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly options: EvaluationOptions = {},
  ) {
    const { deadline = new Deadline(), warn = () => undefined, extensions = [], baseIri } = options;
    this.terms = new QueryTerms(snapshot.dictionary);
    this.deadline = deadline;
    this.warn = warn;

    this.#aggregates = new Map(extensions.flatMap(({ aggregates = {} }) => Object.entries(aggregates)));

    let solutionCount = 0;
    this.#runContext = {
      snapshot,
      terms: this.terms,
      deadline,
      warn,
      parameters: new Map(),
      aggregates: this.#aggregates,
      numberSolutions: (count) => (solutionCount += count) - count,
      expressions: {
        now: dateTimeLiteral(new Date()),
        baseIri,
        blankNodes: new BlankNodeScope(),
        functions: new Map(extensions.flatMap(({ functions = {} }) => Object.entries(functions))),
        libraryFunctions: this.libraryFunctions,
        checkDeadline: () => deadline.check(),
        warn,
      },
    };
  }

  dataset(): Promise<Dataset> {
    return resolveDataset(this.options.dataset, this.options.unionDefaultGraph ?? false, this.terms);
  }

  /** Plans the pattern of a query or an update. */
  prepare(pattern: Pattern, given: Batch = UNIT_BATCH, dataset?: Dataset): Promise<PreparedPattern> {
    return this.#prepare(pattern, given, dataset, this.options.recorder);
  }

  /** Join(given, pattern), which is not recorded. `given` guides the look-ups, except into a sub-select. */
  async solutions(pattern: Pattern, given: Batch = UNIT_BATCH): Promise<AsyncIterable<Batch>> {
    return (await this.#prepare(pattern, given)).run();
  }

  async #prepare(written: Pattern, given: Batch, dataset?: Dataset, recorder?: PlanRecorder): Promise<PreparedPattern> {
    const start = performance.now();
    await this.#loadLibraries(written);
    const pattern = await this.#rewrite(written);
    const planner = new Planner(this, dataset ?? (await this.dataset()));
    const plan = await planner.plan(flowOf(given), pattern);
    const operator = startPlan(plan, this.#runContext, recorder?.meters);
    if (recorder) await recorder.record(plan, this.terms, performance.now() - start);
    return { variables: inScopeVariables(pattern), plan, run: () => operator(splitBatch(given)) };
  }

  /** A plug-in's function or aggregate goes before a library's of the same name. */
  async #loadLibraries(pattern: Pattern): Promise<void> {
    const { expressions } = this.#runContext;
    for (const { library } of this.options.extensions ?? []) {
      if (!library || !isCalledIn(pattern, library)) continue;
      const { functions, aggregates } = await library.load();
      for (const [iri, builtin] of functions) {
        if (!expressions.functions.has(iri)) this.libraryFunctions.set(iri, builtin);
      }
      for (const [iri, start] of aggregates) {
        if (!this.#aggregates.has(iri)) this.#aggregates.set(iri, () => start(expressions.warn));
      }
    }
  }

  async #rewrite(written: Pattern): Promise<Pattern> {
    let pattern = written;
    const { extensions = [], remote = NO_REMOTE_ACCESS } = this.options;
    for (const extension of [...extensions, serviceExtension(remote)]) {
      pattern = (await extension.rewrite?.(pattern, this, (hidden) => this.#rewrite(hidden))) ?? pattern;
    }
    return pattern;
  }
}

function flowOf(given: Batch): Flow {
  if (given.size === 1 && given.columns.size === 0) return UNIT_FLOW;
  const possible = [...given.columns.keys()];
  const certain = possible.filter((name) => !given.columns.get(name)?.includes(NO_TERM));
  return { ...UNIT_FLOW, rows: given.size, certain: new Set(certain), possible: new Set(possible), isUnit: false };
}
