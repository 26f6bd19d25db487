import { Deadline } from '../base/deadline.js';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import type { PluggedParser } from '../formats/rdf-parser.js';
import type { NamedNode } from '../rdf/terms.js';
import type { Snapshot } from '../store/snapshot.js';
import { NO_TERM } from '../store/terms/dictionary.js';
import type { DatasetClause, Pattern } from './algebra/algebra.js';
import { inScopeVariables } from './algebra/variables.js';
import { type Batch, smallBatchFirst, splitBatch, UNIT_BATCH } from './batch.js';
import { type Dataset, datasetHiding, resolveDataset } from './dataset.js';
import type { PlanRecorder } from './explain/plan-recorder.js';
import type { Extension, QueryContext } from './extension.js';
import type { Builtin } from './functions/evaluator.js';
import { isCalledIn } from './functions/function-library.js';
import { MemoryBudget } from './memory-budget.js';
import { ShortRun } from './operators/short-run/short-run.js';
import { lastStepThatComparesIds, startPlan } from './operators/start-plan.js';
import { type Flow, UNIT_FLOW } from './plan/flow.js';
import type { PlanKey, PlanMemory, PlannedPattern } from './plan/plan-memory.js';
import { Planner } from './plan/planner.js';
import { QueryTerms } from './query-terms.js';
import { NO_REMOTE_ACCESS, type RemoteAccess } from './remote/remote-access.js';
import { serviceExtension } from './remote/service-extension.js';
import { type SharedContext, sharedContext } from './run-context.js';

export interface EvaluationOptions {
  readonly extensions?: readonly Extension[];
  /** Without a dataset, the default graph is all graphs together. */
  readonly unionDefaultGraph?: boolean;
  /** Overrides the query's own. */
  readonly dataset?: DatasetClause;
  /** Graphs that a query sees only where it names them: not in `GRAPH ?g`, nor in the union of all graphs. */
  readonly hiddenGraphs?: readonly NamedNode[];
  readonly baseIri?: string;
  readonly languages?: readonly string[];
  readonly deadline?: Deadline;
  /** Without them the defaults hold, but memory is not bounded: the query of an index must not fail for its size. */
  readonly limits?: Limits;
  readonly warn?: (message: string) => void;
  /** Without it, SERVICE and LOAD reach nothing. */
  readonly remote?: RemoteAccess;
  /** For LOAD, besides the built-in syntaxes. */
  readonly parsers?: readonly PluggedParser[];
  /** Is told of each plan that `prepare` makes, and may measure its run. */
  readonly recorder?: PlanRecorder;
  /** Where the runs of one query text, under one set of extensions, leave their plan for each other. */
  readonly plans?: PlanMemory;
  /** Is told what the extensions have made of each pattern that is planned. */
  readonly onRewritten?: (written: Pattern, rewritten: Pattern) => void;
  /** The most rows that a step of a short run may give. 0 leaves all steps to operators. */
  readonly shortRunRows?: number;
}

/** A pattern that is ready to run. */
export interface PreparedPattern extends PlannedPattern {
  /** All its rows, if a short run has found them. */
  readonly whole?: Batch;
  run(): AsyncIterable<Batch>;
}

/** Evaluates patterns on one snapshot: extensions rewrite them, the planner orders them, operators run them. */
export class Evaluation implements QueryContext {
  readonly terms: QueryTerms;
  readonly deadline: Deadline;
  readonly limits: Limits;
  readonly memory: MemoryBudget;
  readonly warn: (message: string) => void;
  readonly languages?: readonly string[];
  readonly #startTime = Date.now();
  #shared: SharedContext | undefined;
  #hasWarned = false;
  readonly libraryFunctions = new Map<string, Builtin>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly options: EvaluationOptions = {},
  ) {
    const { deadline = new Deadline() } = options;
    this.warn = (message: string) => {
      this.#hasWarned = true;
      options.warn?.(message);
    };
    const memory = new MemoryBudget(options.limits);
    this.memory = memory;
    this.terms = new QueryTerms(snapshot.dictionary, memory.hold('the terms that it computes'), deadline);
    this.deadline = deadline;
    this.languages = options.languages;
    this.limits = options.limits ?? DEFAULT_LIMITS;
  }

  /** Made on first use, since a short run needs none of it. */
  get #runContext(): SharedContext {
    return (this.#shared ??= sharedContext(this, this.options, this.#startTime));
  }

  dataset(): Promise<Dataset> {
    const { dataset, hiddenGraphs, unionDefaultGraph = false } = this.options;
    if (hiddenGraphs && !dataset) return datasetHiding(hiddenGraphs, unionDefaultGraph, this);
    return resolveDataset(dataset, unionDefaultGraph, this.terms);
  }

  /** Plans the pattern of a query or an update. */
  prepare(pattern: Pattern, given: Batch = UNIT_BATCH, dataset?: Dataset): Promise<PreparedPattern> {
    return this.#prepare(pattern, given, dataset, this.options.recorder);
  }

  /** Plans a pattern whose rows will only be turned into terms, so that equal terms need not share an id. */
  prepareToShow(pattern: Pattern): Promise<PreparedPattern> {
    return this.#prepare(pattern, UNIT_BATCH, undefined, this.options.recorder, true);
  }

  /** Join(given, pattern), which is not recorded. `given` guides the look-ups, except into a sub-select. */
  async solutions(pattern: Pattern, given: Batch = UNIT_BATCH): Promise<AsyncIterable<Batch>> {
    return (await this.#prepare(pattern, given)).run();
  }

  async #prepare(
    written: Pattern,
    given: Batch,
    dataset?: Dataset,
    recorder?: PlanRecorder,
    isOnlyShown = false,
  ): Promise<PreparedPattern> {
    const start = recorder ? performance.now() : 0;
    const { plans, unionDefaultGraph = false } = this.options;
    const isUsual = given === UNIT_BATCH && !dataset && !this.options.dataset && !recorder;
    const key = isUsual ? { pattern: written, snapshot: this.snapshot, unionDefaultGraph } : undefined;
    const { variables, plan } = (key && plans?.recall(key)) ?? (await this.#plan(written, given, dataset, key));
    if (recorder || given !== UNIT_BATCH) {
      const operator = startPlan(plan, this.#runContext, { meters: recorder?.meters, isOnlyShown });
      if (recorder) await recorder.record(plan, this.terms, performance.now() - start);
      return { variables, plan, run: () => operator(splitBatch(given)) };
    }

    const showsCounts = isOnlyShown && plan[0]?.kind === 'tally' && lastStepThatComparesIds(plan) === 0;
    const countTerms = showsCounts ? this.terms : undefined;
    const { rows, rest } = new ShortRun(this.snapshot.quads, this.options.shortRunRows, countTerms).advance(plan);
    if (rest.length === 0) {
      return { variables, plan, whole: rows, run: () => startPlan(rest, this.#runContext)(splitBatch(rows)) };
    }
    const operator = startPlan(rest, this.#runContext, { isOnlyShown });
    return { variables, plan, run: () => operator(smallBatchFirst(rows)) };
  }

  /** @param key Under which the plan may be kept. */
  async #plan(written: Pattern, given: Batch, dataset?: Dataset, key?: PlanKey): Promise<PlannedPattern> {
    const usesLibrary = await this.#loadLibraries(written);
    const pattern = await this.#rewrite(written);
    this.options.onRewritten?.(written, pattern);
    const planner = new Planner(this, dataset ?? (await this.dataset()));
    const planned = { variables: inScopeVariables(pattern), plan: await planner.plan(flowOf(given), pattern) };
    const belongsToThisRun = usesLibrary || this.#hasWarned || this.terms.hasLocalTerms;
    if (key && !belongsToThisRun) this.options.plans?.offer(key, pattern, planned);
    return planned;
  }

  /** A plug-in's function or aggregate goes before a library's of the same name. Tells whether one is called. */
  async #loadLibraries(pattern: Pattern): Promise<boolean> {
    let isCalled = false;
    for (const { library } of this.options.extensions ?? []) {
      if (!library || !isCalledIn(pattern, library)) continue;
      isCalled = true;
      const { expressions, aggregates: known } = this.#runContext;
      const { functions, aggregates } = await library.load();
      for (const [iri, builtin] of functions) {
        if (!expressions.functions.has(iri)) this.libraryFunctions.set(iri, builtin);
      }
      for (const [iri, start] of aggregates) {
        if (!known.has(iri)) known.set(iri, () => start(expressions));
      }
    }
    return isCalled;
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
