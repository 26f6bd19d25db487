import { type DatasetName, datasetFile, lubmFile } from '../data/datasets.js';
import type { PartContext } from '../harness/part.js';
import { formatNumber, type Sample } from '../harness/timing.js';
import { type Engine, MissingEngine } from './engine.js';
import { loadPeer, loadTrimaran, type TrimaranEngine } from './library-engines.js';
import { serveCopy } from './trimaran-server.js';
import { loadVirtuoso } from './virtuoso.js';

interface EngineKind {
  readonly label: string;
  /** Its name for `--peers`. Trimaran has none. */
  readonly peer?: string;
  load(file: string, context: PartContext, dataset: DatasetName): Promise<Engine>;
}

export const ENGINES = {
  trimaran: { label: 'Trimaran', load: (file, context) => loadTrimaran(file, context.scratchFolder(), true) },
  trimaranBare: {
    label: 'Trimaran, no indexes',
    load: (file, context) => loadTrimaran(file, context.scratchFolder(), false),
  },
  trimaranHttp: { label: 'Trimaran, HTTP', load: serveTrimaran },
  oxigraphNpm: { label: 'Oxigraph npm', peer: 'oxigraph-npm', load: (file) => loadPeer('oxigraph.ts', file) },
  oxigraphMemory: {
    label: 'Oxigraph native, memory',
    peer: 'oxigraph-memory',
    load: (file) => loadPeer('oxigraph-native.py', file),
  },
  oxigraphDisk: {
    label: 'Oxigraph native, disk',
    peer: 'oxigraph-disk',
    load: (file, context) => loadPeer('oxigraph-native.py', file, context.scratchFolder()),
  },
  virtuoso: {
    label: 'Virtuoso, HTTP',
    peer: 'virtuoso',
    load: (file, context) => loadVirtuoso(file, context.scratchFolder()),
  },
  comunica: { label: 'Comunica', peer: 'comunica', load: (file) => loadPeer('comunica.ts', file) },
} satisfies Record<string, EngineKind>;

export type EngineName = keyof typeof ENGINES;

export const OXIGRAPHS = ['oxigraphMemory', 'oxigraphDisk', 'oxigraphNpm'] as const;

const loads = new Map<string, Promise<Engine>>();

/** Each engine loads a data set once in a run, and all parts share it. Nothing, if either is left out. */
export async function loadedEngine(
  context: PartContext,
  name: EngineName,
  dataset: DatasetName = 'lubm',
): Promise<Engine | undefined> {
  const kind: EngineKind = ENGINES[name];
  if (kind.peer && !context.wants(kind.peer)) return void context.skip(kind.label, 'not among --peers');
  const file = await datasetFile(dataset, context.triples);
  if (!file) return void context.skip('OpenFlights', 'TRIMARAN_DATA is not set');
  const key = `${name} ${dataset}`;
  if (!loads.has(key)) loads.set(key, loadEngine(context, kind, file, dataset));
  try {
    return await loads.get(key);
  } catch (error) {
    if (error instanceof MissingEngine) return void context.skip(kind.label, error.message);
    throw error;
  }
}

/** Those of the engines that are there, with the generated data in them. They load one after another. */
export async function loadedEngines(
  context: PartContext,
  names: readonly EngineName[],
): Promise<Map<EngineName, Engine>> {
  const engines = new Map<EngineName, Engine>();
  for (const name of names) {
    const engine = await loadedEngine(context, name);
    if (engine) engines.set(name, engine);
  }
  return engines;
}

/** Times one more load of the generated data, by an engine that is known to be there. */
export async function loadAgain(context: PartContext, name: EngineName): Promise<Sample> {
  const kind: EngineKind = ENGINES[name];
  const engine = await kind.load(await lubmFile(context.triples), context, 'lubm');
  await engine.stop();
  return engine.load;
}

async function loadEngine(context: PartContext, kind: EngineKind, file: string, dataset: DatasetName): Promise<Engine> {
  const engine = await kind.load(file, context, dataset);
  context.atEnd(() => engine.stop());
  const { wall, cpu } = engine.load;
  context.log(
    `${kind.label} has ${dataset}: loaded in ${formatNumber(wall / 1000)} s, CPU ${formatNumber(cpu / 1000)} s`,
  );
  return engine;
}

async function serveTrimaran(_file: string, context: PartContext, dataset: DatasetName): Promise<Engine> {
  return serveCopy((await loadedEngine(context, 'trimaran', dataset)) as TrimaranEngine, context.scratchFolder());
}
