import type { Bounds } from './pan-zoom.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

const LOOP_SIZE = 16;

/** SVG path data from the side of one box to the facing side of another, along the waypoints. */
export function courseBetween(from: Bounds, to: Bounds, waypoints: readonly Point[]): string {
  if (from === to) return loopBelow(from);
  const isForward = from.x < to.x;
  const [start, end] = [sideOf(from, isForward), sideOf(to, !isForward)];
  if (waypoints.length === 0) return `M${start.x},${start.y}${bendTo(start, end)}`;
  if (waypoints.length === 1) return `M${start.x},${start.y}${bendTo(start, waypoints[0])}${bendTo(waypoints[0], end)}`;

  // Rounds each corner, from the middle of one stretch to the middle of the next.
  const bends = waypoints.map(({ x, y }, position) => {
    const next = waypoints.at(position + 1);
    return next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `Q${x},${y} ${end.x},${end.y}`;
  });
  return `M${start.x},${start.y}${bends.join('')}`;
}

/** Leaves and arrives level. */
function bendTo(start: Point, end: Point): string {
  const middle = (start.x + end.x) / 2;
  return `C${middle},${start.y} ${middle},${end.y} ${end.x},${end.y}`;
}

function sideOf({ x, y, width, height }: Bounds, isRight: boolean): Point {
  return { x: isRight ? x + width : x, y: y + height / 2 };
}

function loopBelow({ x, y, width, height }: Bounds): string {
  const half = LOOP_SIZE / 2;
  return `M${x + width / 2 - half},${y + height}c${-half},${LOOP_SIZE} ${3 * half},${LOOP_SIZE} ${LOOP_SIZE},0`;
}
