/**
 * The grid of the spatial index. Level n cuts each axis into 2^n parts. A shape is filed once: on the finest level whose
 * cells are no smaller than its box, in the cell of its south-west corner. So it ends in that cell or in the next.
 * Cells are numbered in Z order, which makes each coarser cell one range of the finer ones.
 */
import type { Box } from '../../../formats/geometry/geometry.js';

/** A box in grid units, which rise with the degrees: so boxes that meet in degrees meet here too. Edges are included. */
export type GridBox = Box;

/** The cells from `first` to `last`, on one level. */
export interface CellRange {
  readonly first: number;
  readonly last: number;
}

const UNIT_BITS = 32;
const LAST_UNIT = 2 ** UNIT_BITS - 1;
/** Its cells are about 600 by 300 metres, and their numbers fill one column. */
const FINEST_LEVEL = 16;
/** A search visits each level in use, so only every second one is. */
const LEVEL_STEP = 2;
/** A search covers its box with at most this many coarser cells on each level. */
const MOST_RANGES = 16;
const CELL_SIZES = Array.from({ length: FINEST_LEVEL + 1 }, (_, level) => 2 ** (UNIT_BITS - level));

export const WHOLE_GRID: GridBox = { west: 0, south: 0, east: LAST_UNIT, north: LAST_UNIT };

/** What lies beyond the globe's degrees is moved to the grid's edge. */
export function gridBox({ west, south, east, north }: Box): GridBox {
  return { west: unitOf(west, 180), south: unitOf(south, 90), east: unitOf(east, 180), north: unitOf(north, 90) };
}

/** Rounded outwards. */
export function degreesOf({ west, south, east, north }: GridBox): Box {
  return {
    west: degreeOf(west - 1, 180),
    south: degreeOf(south - 1, 90),
    east: degreeOf(east + 2, 180),
    north: degreeOf(north + 2, 90),
  };
}

export function cellOf({ west, south, east, north }: GridBox): { level: number; cell: number } {
  const extent = Math.max(east - west, north - south);
  let level = FINEST_LEVEL;
  while (cellSize(level) < extent) level -= LEVEL_STEP;
  return { level, cell: zOrder(Math.floor(west / cellSize(level)), Math.floor(south / cellSize(level))) };
}

/** The cells of a level that may hold a shape which meets the box. The ranges do not overlap. */
export function rangesAround(box: GridBox, level: number): CellRange[] {
  const west = Math.max(0, box.west - cellSize(level));
  const south = Math.max(0, box.south - cellSize(level));
  const cellsToCover = (size: number) =>
    (Math.floor(box.east / size) - Math.floor(west / size) + 1) *
    (Math.floor(box.north / size) - Math.floor(south / size) + 1);
  let coarse = level;
  while (cellsToCover(cellSize(coarse)) > MOST_RANGES) coarse--;

  const size = cellSize(coarse);
  const cover: number[] = [];
  for (let y = Math.floor(south / size); y * size <= box.north; y++) {
    for (let x = Math.floor(west / size); x * size <= box.east; x++) cover.push(zOrder(x, y));
  }

  const cellsInEach = 4 ** (level - coarse);
  const ranges: { first: number; last: number }[] = [];
  for (const cell of cover.sort((left, right) => left - right)) {
    const first = cell * cellsInEach;
    const previous = ranges.at(-1);
    if (previous?.last === first - 1) previous.last += cellsInEach;
    else ranges.push({ first, last: first + cellsInEach - 1 });
  }
  return ranges;
}

function cellSize(level: number): number {
  return CELL_SIZES[level];
}

function unitOf(degrees: number, limit: number): number {
  const unit = Math.floor(((degrees + limit) / (2 * limit)) * 2 ** UNIT_BITS);
  return Math.min(LAST_UNIT, Math.max(0, unit));
}

function degreeOf(unit: number, limit: number): number {
  return (unit / 2 ** UNIT_BITS) * 2 * limit - limit;
}

function zOrder(x: number, y: number): number {
  return (spreadBits(x) | (spreadBits(y) << 1)) >>> 0;
}

/** Puts a zero before each of 16 bits. */
function spreadBits(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}
