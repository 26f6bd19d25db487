import type { Limits } from '../../base/limits.js';
import type { ModelSettings } from '../../model/model.js';
import { DEFAULT_GRAPH, type GraphName, type NamedNode, type Quad } from '../../rdf/terms.js';
import type { PatternTerm, Query, Update } from '../../sparql/algebra/algebra.js';
import type { EvaluationOptions } from '../../sparql/evaluation.js';
import { MemoryBudget } from '../../sparql/memory-budget.js';
import { existingGraph } from '../../sparql/update/graph-management.js';
import { SPOG } from '../../store/quads/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { defaultPrefixes } from '../prefixes/stored-prefixes.js';
import { countFigures, DESCRIPTION_PURPOSE } from './count-figures.js';
import { countData, type DataCounts } from './data-counts.js';
import { describeData } from './describe-data.js';
import { type Service, ServiceNames } from './describe-service.js';
import { descriptionGraphsIn, descriptionUse } from './description-use.js';
import { withDescription } from './overlay.js';
import type { DatasetFigures } from './partitions.js';
import { type Caller, Remembered } from './remembered.js';
import { VOID_GRAPH } from './vocabulary.js';

/** With and without the union default graph. */
const KINDS_OF_DEFAULT_GRAPH = 2;
/** They differ in the graphs that hold the description, and in the server's address. */
const MOST_OVERLAYS = 4;

export interface DescribingOptions {
  readonly service: Service | undefined;
  readonly unionDefaultGraph: boolean;
  readonly caller: Caller;
  readonly limits: Limits | undefined;
}

/** What a query runs on. */
export interface QueryView {
  readonly snapshot: Snapshot;
  readonly evaluation: EvaluationOptions;
  /** The query could read the description, if not now then after a change of the data. */
  readonly mayReadDescription?: true;
}

/** What a repository says about its data. It is worked out when it is asked for, and kept until the data changes. */
export class Descriptions {
  readonly #counts = new Remembered<DataCounts>();
  readonly #figures = new Remembered<DatasetFigures>(KINDS_OF_DEFAULT_GRAPH);
  readonly #overlays = new Remembered<Snapshot>(MOST_OVERLAYS);

  counts(snapshot: Snapshot, caller: Caller): Promise<DataCounts> {
    return this.#counts.get(dataVersion(snapshot), '', caller, ({ deadline }) => countData(snapshot.quads, deadline));
  }

  async *statements(
    snapshot: Snapshot,
    { service, unionDefaultGraph, caller, limits }: DescribingOptions,
    memory = new MemoryBudget(limits),
  ): AsyncGenerator<Quad[]> {
    const figures = await this.#figures.get(dataVersion(snapshot), String(unionDefaultGraph), caller, ({ deadline }) =>
      countFigures(snapshot, { unionDefaultGraph, deadline, memory: new MemoryBudget(limits) }),
    );
    memory.hold(DESCRIPTION_PURPOSE).add(figures.bytes);
    const prefixes = await defaultPrefixes(snapshot);
    const names = new ServiceNames(service);
    yield* describeData({ figures, dictionary: snapshot.dictionary, names, prefixes }, caller.deadline);
  }

  /** The view with the description wherever the query could read it. Nothing, and no wait, if it plainly cannot. */
  viewFor(
    request: Query | Update,
    view: QueryView,
    asking: Pick<DescribingOptions, 'service' | 'caller'>,
    { voidInDefaultGraph }: ModelSettings,
  ): Promise<QueryView> | undefined {
    if (request.form === 'update') return undefined;
    const dataset = view.evaluation.dataset ?? request.dataset;
    const use = dataset ? { graphs: descriptionGraphsIn(dataset), subjects: [] } : descriptionUse(request);
    const subjects = voidInDefaultGraph ? use.subjects : [];
    if (use.graphs.length + subjects.length === 0) return undefined;
    return this.#view(view, asking, use.graphs, subjects);
  }

  async #view(
    view: QueryView,
    { service, caller }: Pick<DescribingOptions, 'service' | 'caller'>,
    named: readonly NamedNode[],
    subjects: readonly PatternTerm[],
  ): Promise<QueryView> {
    const { snapshot, evaluation } = view;
    const names = new ServiceNames(service);
    const hiddenGraphs: NamedNode[] = [];
    for (const iri of new Set([VOID_GRAPH, names.document.value])) {
      const graph = named.find(({ value }) => value === iri);
      // A stored graph keeps its name: void-generator's users load its output under this very address.
      if (graph && !(await isStoredGraph(graph, snapshot))) hiddenGraphs.push(graph);
    }
    const graphs: GraphName[] = [...hiddenGraphs];
    if (await isAnyDescribed(subjects, names, snapshot)) graphs.push(DEFAULT_GRAPH);
    if (graphs.length === 0) return { ...view, mayReadDescription: true };

    const { unionDefaultGraph = false, limits } = evaluation;
    const variant = JSON.stringify([service, unionDefaultGraph, graphs.map(({ value }) => value)]);
    const overlay = await this.#overlays.get(snapshot, variant, caller, (job) => {
      const memory = new MemoryBudget(limits);
      const statements = this.statements(snapshot, { service, unionDefaultGraph, caller: job, limits }, memory);
      return withDescription(snapshot, statements, graphs, { deadline: job.deadline, memory });
    });
    // A plan that is kept would keep its overlay in memory, long after the data has changed.
    const unkept = { ...evaluation, plans: undefined };
    return {
      snapshot: overlay,
      evaluation: hiddenGraphs.length > 0 ? { ...unkept, hiddenGraphs } : unkept,
      mayReadDescription: true,
    };
  }
}

/** Block ids are never used again, so the same root means the same quads. */
function dataVersion({ quads }: Snapshot): unknown {
  return quads.tree(SPOG).root;
}

async function isStoredGraph(name: NamedNode, snapshot: Snapshot): Promise<boolean> {
  return (await existingGraph(name, snapshot)) !== undefined;
}

/** The description speaks of the service, of its own parts, and of the named graphs. */
async function isAnyDescribed(subjects: readonly PatternTerm[], names: ServiceNames, snapshot: Snapshot) {
  for (const subject of subjects) {
    if (subject.termType === 'Variable') return true;
    if (subject.termType !== 'NamedNode') continue;
    if ([names.service, names.document].some(({ value }) => subject.value.startsWith(value))) return true;
    if (snapshot.quads.namedSize > 0 && (await isStoredGraph(subject, snapshot))) return true;
  }
  return false;
}
