/** The trees that a text node keeps beside its engine's, with one row for each statement of a geometry predicate. */
import { GeometryError } from '../../../formats/geometry/geometry-error.js';
import { readShape } from '../../../formats/geometry/read-shape.js';
import type { IndexChange } from '../../../model/node-kind.js';
import { namedNode } from '../../../rdf/terms.js';
import { RowsBuilder } from '../../../storage/rows/rows-builder.js';
import { filterRows, type Layout, type Rows } from '../../../storage/rows/rows.js';
import { sortRows } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import type { Tree } from '../../../storage/tree/tree.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../../../store/quads/quad-orders.js';
import { cellOf, type GridBox, gridBox } from './cells.js';

/** Raise it when the trees or the boxes of literals change, so that stores rebuild them. */
export const SPATIAL_INDEX_VERSION = 1;

/** Literals are fetched this many at a time, since one may take megabytes. */
export const LITERALS_PER_STEP = 256;

const LAYOUTS = {
  /** Predicate, level, cell, literal, subject and graph; then the box. */
  geoCells: { keyColumns: 6, valueColumns: 4 },
  /** Literal, predicate, subject and graph; then the box. It spares a join the reading of long literals, so it has no points. */
  geoBoxes: { keyColumns: 4, valueColumns: 4 },
  /** Predicate, literal, subject and graph, where the object is no geometry. */
  geoMalformed: { keyColumns: 4 },
  /** Likewise, where it is an empty one. That meets nothing and has no distance to anything. */
  geoEmpty: { keyColumns: 4 },
} as const satisfies Record<string, Layout>;

type TreeName = keyof typeof LAYOUTS;
const TREE_NAMES = Object.keys(LAYOUTS) as TreeName[];

/** The columns of `geoCells`. */
export const [LEVEL_COLUMN, CELL_COLUMN] = [1, 2];
const LITERAL_COLUMN = 3;

export function spatialTree(section: Section, name: TreeName): Tree {
  return section.tree(name, LAYOUTS[name]);
}

/** The box in a row of `geoCells` or `geoBoxes`. It is stored with its width and height, which compress better. */
export function boxAt({ columns }: Rows, row: number): GridBox {
  const first = columns.length - 4;
  const west = columns[first][row];
  const south = columns[first + 1][row];
  return { west, south, east: west + columns[first + 2][row], north: south + columns[first + 3][row] };
}

/** Adds the literal of each of these rows of `geoCells` whose box meets the area. It makes no object for a row. */
export function addLiteralsMeeting(
  area: GridBox,
  { columns }: Rows,
  from: number,
  to: number,
  literals: Set<number>,
): void {
  const first = LAYOUTS.geoCells.keyColumns;
  const [wests, souths, widths, heights] = [columns[first], columns[first + 1], columns[first + 2], columns[first + 3]];
  const { west, south, east, north } = area;
  for (let row = from; row < to; row++) {
    if (wests[row] > east || souths[row] > north) continue;
    if (wests[row] + widths[row] < west || souths[row] + heights[row] < south) continue;
    literals.add(columns[LITERAL_COLUMN][row]);
  }
}

/** Nothing if the index has no statement of a geometry predicate. */
export function countGeometries(section: Section): { geometries: number; malformedGeometries: number } | undefined {
  const geometries = spatialTree(section, 'geoCells').size + spatialTree(section, 'geoEmpty').size;
  const malformedGeometries = spatialTree(section, 'geoMalformed').size;
  return geometries + malformedGeometries > 0 ? { geometries, malformedGeometries } : undefined;
}

export async function countStatements(section: Section, predicate: number): Promise<number> {
  let count = 0;
  for (const name of ['geoCells', 'geoMalformed', 'geoEmpty'] as const) {
    count += await spatialTree(section, name).count({ ids: [predicate] });
  }
  return count;
}

export async function applyToSpatialIndex(
  predicateIris: readonly string[],
  section: Section,
  change: IndexChange,
): Promise<Section> {
  const predicates = new Set(await change.snapshot.idsOf(predicateIris.map((iri) => namedNode(iri))));
  const [removed, added] = [change.removed, change.added].map((quads) =>
    filterRows(quads, (row) => predicates.has(quads.columns[PREDICATE][row])),
  );
  if (removed.size + added.size === 0) return section;

  const [remove, insert] = [await rowsFor(removed, change), await rowsFor(added, change)];
  const trees: Record<string, Tree> = {};
  for (const name of TREE_NAMES) {
    trees[name] = await spatialTree(section, name).change({
      remove: sortRows(LAYOUTS[name], remove[name].build()),
      insert: sortRows(LAYOUTS[name], insert[name].build()),
    });
  }
  return section.withTrees(trees);
}

async function rowsFor(quads: QuadRows, { snapshot, deadline }: IndexChange): Promise<Record<TreeName, RowsBuilder>> {
  const geoCells = new RowsBuilder(LAYOUTS.geoCells);
  const geoBoxes = new RowsBuilder(LAYOUTS.geoBoxes);
  const geoMalformed = new RowsBuilder(LAYOUTS.geoMalformed);
  const geoEmpty = new RowsBuilder(LAYOUTS.geoEmpty);
  const [subjects, predicates, literals, graphs] = [SUBJECT, PREDICATE, OBJECT, GRAPH].map((at) => quads.columns[at]);

  for (let start = 0; start < quads.size; start += LITERALS_PER_STEP) {
    const terms = await snapshot.dictionary.termsOf(literals.subarray(start, start + LITERALS_PER_STEP));
    for (const [offset, term] of terms.entries()) {
      const pause = deadline.pause();
      if (pause) await pause;
      const row = start + offset;
      const shape = term && readShape(term);
      const isMalformed = !shape || shape instanceof GeometryError;
      if (isMalformed || !shape.box) {
        (isMalformed ? geoMalformed : geoEmpty).push([predicates[row], literals[row], subjects[row], graphs[row]]);
        continue;
      }
      const box = gridBox(shape.box);
      const { level, cell } = cellOf(box);
      const [width, height] = [box.east - box.west, box.north - box.south];
      const rest = [subjects[row], graphs[row], box.west, box.south, width, height];
      geoCells.push([predicates[row], level, cell, literals[row], ...rest]);
      if (width + height > 0) geoBoxes.push([literals[row], predicates[row], ...rest]);
    }
  }
  return { geoCells, geoBoxes, geoMalformed, geoEmpty };
}
