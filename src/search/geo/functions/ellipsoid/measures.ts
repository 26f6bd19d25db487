/** Length and area on the ellipsoid, with geodesics between neighbouring positions. */
import { type Geometry, type Line, partsOf } from '../../../../formats/geometry/geometry.js';
import { MEAN_RADIUS } from '../../units.js';
import { metresBetween, RADIANS_PER_DEGREE, stepsAlong, WGS84 } from './wgs84.js';

const EARTH_AREA = 510_065_621_724_088.4;
const STEP_DEGREES = 0.05;

/** Of lines and rings together, in metres. */
export function length(geometry: Geometry): number {
  const { lines, polygons } = partsOf(geometry);
  return sum(lines.concat(polygons.flat()).map(lineLength));
}

/** In square metres. The polygons must be valid. */
export function area(geometry: Geometry): number {
  return sum(partsOf(geometry).polygons.map(([shell, ...holes]) => ringArea(shell) - sum(holes.map(ringArea))));
}

function lineLength(line: Line): number {
  const stops = followWideEdges(line);
  return sum(stops.slice(1).map((to, index) => metresBetween(stops[index], to)));
}

/** A ring parts the earth in two. The side that it encloses on the map is told by a rough area on the sphere. */
function ringArea(ring: Line): number {
  const polygon = WGS84.Polygon(false);
  const stops = followWideEdges(ring);
  for (const [longitude, latitude] of stops.slice(1)) polygon.AddPoint(latitude, longitude);
  const smallerSide = Math.abs(polygon.Compute(false, true).area ?? NaN);
  return roughArea(stops) > EARTH_AREA / 2 ? EARTH_AREA - smallerSide : smallerSide;
}

function roughArea(ring: Line): number {
  const strips = ring.slice(1).map(([longitude, latitude], index) => {
    const [lastLongitude, lastLatitude] = ring[index];
    return (longitude - lastLongitude) * Math.sin(((latitude + lastLatitude) / 2) * RADIANS_PER_DEGREE);
  });
  return Math.abs(sum(strips)) * RADIANS_PER_DEGREE * MEAN_RADIUS ** 2;
}

/** Over half the globe or more, a geodesic would go round the other way. Such an edge is followed as it is drawn. */
function followWideEdges(line: Line): Line {
  return line.flatMap((to, index) => {
    const from = line[Math.max(0, index - 1)];
    const isWide = Math.abs(to[0] - from[0]) >= 180 || Math.abs(to[1] - from[1]) >= 180;
    return isWide ? stepsAlong(from, to, STEP_DEGREES) : [to];
  });
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
