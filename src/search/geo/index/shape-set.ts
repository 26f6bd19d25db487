/** Reads the spatial index: the geometry literals of some predicates, in all graphs. */
import { GeometryError } from '../../../formats/geometry/geometry-error.js';
import { readShape } from '../../../formats/geometry/read-shape.js';
import type { IndexNode } from '../../../model/node-kind.js';
import { namedNode, type Term } from '../../../rdf/terms.js';
import type { QueryContext } from '../../../sparql/extension.js';
import { END, START } from '../../../storage/rows/key-order.js';
import { concatRows, type Rows } from '../../../storage/rows/rows.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { PSOG } from '../../../store/quads/quad-orders.js';
import { type CellRange, type GridBox, gridBox, rangesAround } from './cells.js';
import {
  addLiteralsMeeting,
  boxAt,
  CELL_COLUMN,
  countStatements,
  LEVEL_COLUMN,
  LITERALS_PER_STEP,
  spatialTree,
} from './spatial-trees.js';

/** A node that keeps a spatial index. */
export type SpatialIndex = IndexNode<{ readonly geometryPredicates: readonly string[] }>;

/** The shapes of one predicate on one level of the grid. */
interface Layer {
  readonly index: SpatialIndex;
  readonly cells: Tree;
  readonly predicate: number;
  readonly level: number;
  readonly size: number;
  /** All of a small layer, read once for the many searches of a join. */
  readonly rows?: Rows;
}

/** Up to this many rows, reading them all is quicker than seeking each range of cells. */
const SMALL_LAYER = 512;

export class ShapeSet {
  /** The number of statements. */
  readonly size: number;
  readonly indexNames: readonly string[];

  private constructor(
    private readonly layers: readonly Layer[],
    private readonly context: QueryContext,
  ) {
    this.size = layers.reduce((total, layer) => total + layer.size, 0);
    this.indexNames = [...new Set(layers.map(({ index }) => index.name))];
  }

  /** Nothing if there are no shapes, or unless each predicate has all its statements in one of the indexes. */
  static async open(
    predicateIris: readonly string[],
    indexes: readonly SpatialIndex[],
    context: QueryContext,
  ): Promise<ShapeSet | undefined> {
    const layers: Layer[] = [];
    for (const iri of new Set(predicateIris)) {
      const found = await completeLayers(iri, indexes, context);
      if (!found) return undefined;
      layers.push(...found);
    }
    return layers.length > 0 ? new ShapeSet(layers, context) : undefined;
  }

  /** The literals whose box meets one of these. */
  async meeting(areas: readonly GridBox[]): Promise<Set<number>> {
    const literals = new Set<number>();
    for (const layer of this.layers) {
      if (layer.rows) collectAll(layer.rows, areas, literals);
      else await this.#collect(layer, areas, literals);
    }
    return literals;
  }

  /** About how many there are, erring on the high side. */
  async countAround(areas: readonly GridBox[]): Promise<number> {
    const inSmallLayers = new Set<number>();
    let count = 0;
    for (const layer of this.layers) {
      if (layer.rows) {
        collectAll(layer.rows, areas, inSmallLayers);
        continue;
      }
      for (const range of areas.flatMap((area) => rangesAround(area, layer.level))) {
        count += await countIn(layer, range);
      }
    }
    return Math.min(count + inSmallLayers.size, this.size);
  }

  async #collect({ cells, predicate, level }: Layer, areas: readonly GridBox[], literals: Set<number>): Promise<void> {
    const layerPrefix = { ids: [predicate, level] };
    const cursor = cells.cursor();
    for (const area of areas) {
      for (const { first, last } of rangesAround(area, level)) {
        for (let pending = cursor.seek({ ids: [predicate, level, first] }); ;) {
          if (pending) await pending;
          if (!cursor.isAt(layerPrefix)) break;
          const { rows } = cursor;
          const end = cursor.endOf(layerPrefix);
          let row = cursor.index;
          while (row < end && rows.columns[CELL_COLUMN][row] <= last) row++;
          addLiteralsMeeting(area, rows, cursor.index, row, literals);
          if (row < rows.size) break;
          await this.context.deadline.pause();
          pending = cursor.advanceTo(row);
        }
      }
    }
  }

  /** The boxes of some shapes, spread evenly over the set. */
  async sample(count: number): Promise<GridBox[]> {
    const boxes: GridBox[] = [];
    const stride = Math.max(1, this.size / count);
    let next = stride / 2;
    for (const { cells, predicate, level, size } of this.layers) {
      const start = await cells.rank({ ids: [predicate, level] }, START);
      for (; next < size; next += stride) {
        const { rows, index } = await cells.locate(start + Math.floor(next));
        boxes.push(boxAt(rows, index));
      }
      next -= size;
    }
    return boxes;
  }

  /** The box of each of any terms that is a geometry. */
  async boxesOf(ids: Iterable<number>): Promise<Map<number, GridBox>> {
    const { snapshot, terms, deadline } = this.context;
    const boxes = new Map<number, GridBox>();
    let unknown = Uint32Array.from(new Set(ids)).sort();
    for (const { sectionName } of new Set(this.layers.map(({ index }) => index))) {
      const cursor = spatialTree(snapshot.section(sectionName), 'geoBoxes').cursor();
      for (const id of unknown) {
        const pending = cursor.seek({ ids: [id] });
        if (pending) await pending;
        if (cursor.isAt({ ids: [id] })) boxes.set(id, boxAt(cursor.rows, cursor.index));
      }
      unknown = unknown.filter((id) => !boxes.has(id));
    }
    for (let start = 0; start < unknown.length; start += LITERALS_PER_STEP) {
      await deadline.pause();
      const step = unknown.subarray(start, start + LITERALS_PER_STEP);
      for (const [row, term] of (await terms.termsOf(step)).entries()) {
        const box = term && boxOfTerm(term);
        if (box) boxes.set(step[row], box);
      }
    }
    return boxes;
  }
}

function collectAll(rows: Rows, areas: readonly GridBox[], literals: Set<number>): void {
  for (const area of areas) addLiteralsMeeting(area, rows, 0, rows.size, literals);
}

/** Nothing for an empty shape, or a term that is none. */
export function boxOfTerm(term: Term): GridBox | undefined {
  const shape = readShape(term);
  return shape instanceof GeometryError || !shape.box ? undefined : gridBox(shape.box);
}

/**
 * An index holds only statements of the store, so it has them all if it has as many. That test holds for every filter
 * and reindex query above it.
 */
async function completeLayers(
  iri: string,
  indexes: readonly SpatialIndex[],
  { snapshot, warn }: QueryContext,
): Promise<Layer[] | undefined> {
  const [predicate] = await snapshot.idsOf([namedNode(iri)]);
  const stored = await snapshot.quads.tree(PSOG).count({ ids: [predicate] });
  if (stored === 0) return [];
  for (const index of indexes.filter(({ settings }) => settings.geometryPredicates.includes(iri))) {
    const section = snapshot.section(index.sectionName);
    if ((await countStatements(section, predicate)) !== stored) continue;
    // The filter would have warned of these, but will not see them.
    const malformed = await spatialTree(section, 'geoMalformed').count({ ids: [predicate] });
    if (malformed > 0) {
      warn(`spatial filters pass over ${malformed} of the values of <${iri}>, as malformed or in an unsupported CRS`);
    }
    return layersOf(index, spatialTree(section, 'geoCells'), predicate);
  }
  return undefined;
}

async function layersOf(index: SpatialIndex, cells: Tree, predicate: number): Promise<Layer[]> {
  const layers: Layer[] = [];
  const cursor = cells.cursor();
  await cursor.seek({ ids: [predicate] });
  while (cursor.isAt({ ids: [predicate] })) {
    const level = cursor.rows.columns[LEVEL_COLUMN][cursor.index];
    const prefix = { ids: [predicate, level] };
    const size = await cells.count(prefix);
    const rows = size <= SMALL_LAYER ? await rowsUnder(cells, prefix) : undefined;
    layers.push({ index, cells, predicate, level, size, rows });
    await cursor.seek({ ids: [predicate, level + 1] });
  }
  return layers;
}

async function rowsUnder(cells: Tree, prefix: { ids: number[] }): Promise<Rows> {
  const parts: Rows[] = [];
  for await (const rows of cells.scan(prefix)) parts.push(rows);
  return concatRows(parts);
}

async function countIn({ cells, predicate, level }: Layer, { first, last }: CellRange): Promise<number> {
  const before = await cells.rank({ ids: [predicate, level, first] }, START);
  return (await cells.rank({ ids: [predicate, level, last] }, END)) - before;
}
