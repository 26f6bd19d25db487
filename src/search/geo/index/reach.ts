/** Where the shapes may lie that are within some distance of a box. It errs on the side of too much. */
import { degreesOf, type GridBox, gridBox } from './cells.js';

/** A little less than WGS 84's smallest radius of curvature, so that no way over the ellipsoid turns by more. */
const SMALLEST_RADIUS_METRES = 6_330_000;
const DEGREES_PER_RADIAN = 180 / Math.PI;

/** One box, or two where the reach crosses the 180th meridian. */
export function boxesWithin(metres: number, box: GridBox): GridBox[] {
  const { west, south, east, north } = degreesOf(box);
  const angle = (Math.max(0, metres) / SMALLEST_RADIUS_METRES) * DEGREES_PER_RADIAN;
  const between = (from: number, to: number) =>
    gridBox({ west: from, south: south - angle, east: to, north: north + angle });

  // No way of that length leaves this band of latitudes, in which the parallel nearest to a pole is the shortest.
  const highestLatitude = Math.max(north + angle, angle - south);
  if (highestLatitude >= 90) return [between(-180, 180)];
  const margin = angle / Math.cos(highestLatitude / DEGREES_PER_RADIAN);
  const [from, to] = [west - margin, east + margin];

  if (to - from >= 360) return [between(-180, 180)];
  if (from <= -180) return [between(-180, to), between(from + 360, 180)];
  if (to >= 180) return [between(-180, to - 360), between(from, 180)];
  return [between(from, to)];
}
