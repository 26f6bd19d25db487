import PointLocation from 'jsts/org/locationtech/jts/algorithm/PointLocation.js';
import {
  type Box,
  boxOf,
  type Line,
  mapPositions,
  type Position,
  type Rings,
} from '../../../../formats/geometry/geometry.js';
import { coordinateOf, fromJts, type Jts, toJts, WORLD } from '../plane/jts.js';
import { layersOf } from '../plane/layers.js';
import { difference, intersection, polygonsIn, unite } from '../plane/overlay.js';
import { along, geodesicBetween, metresBetween, RADIANS_PER_DEGREE, travel } from './wgs84.js';

const MOST_HALVINGS = 12;

/** A map in metres on which distances and directions from the centre are true (azimuthal equidistant). */
export class LocalMap {
  constructor(
    private readonly centre: Position,
    /** How many metres an edge may stray as it goes between this map and longitude and latitude. */
    private readonly tolerance: number,
  ) {}

  project(position: Position): Position {
    const { metres, departure } = geodesicBetween(this.centre, position);
    return [metres * Math.sin(departure * RADIANS_PER_DEGREE), metres * Math.cos(departure * RADIANS_PER_DEGREE)];
  }

  projectEdge(from: Position, to: Position, halvings = 0): Position[] {
    const [start, end] = [this.project(from), this.project(to)];
    const middle = along(from, to, 0.5);
    const [[x, y], [chordX, chordY]] = [this.project(middle), along(start, end, 0.5)];
    if (halvings === MOST_HALVINGS || Math.hypot(x - chordX, y - chordY) <= this.tolerance) return [start, end];
    return this.projectEdge(from, middle, halvings + 1).concat(this.projectEdge(middle, to, halvings + 1).slice(1));
  }

  /** The result is cut at the 180th meridian, and reaches up to any pole that it holds. */
  unprojectPolygon(rings: Rings): Jts {
    const [shell, ...holes] = rings.map((ring) => this.#regionIn(ring));
    return holes.length === 0 ? shell : difference([shell], holes);
  }

  #regionIn(ring: Line): Jts {
    const outline = [this.#unproject(ring[0], this.centre)];
    for (let index = 1; index < ring.length; index++) this.#extend(outline, ring[index - 1], ring[index], 0);
    const [first, last] = [outline[0], outline[outline.length - 1]];
    const holdsNorthPole = PointLocation.isInRing(coordinateOf(this.project([0, 90])), ring.map(coordinateOf));

    if (Math.abs(last[0] - first[0]) > 180) {
      const pole = holdsNorthPole ? 90 : -90;
      return wrapAround([...outline, [last[0], pole], [first[0], pole], first]);
    }
    const enclosed = wrapAround(outline.with(-1, first));
    // With both poles inside, the outline goes round what is left out.
    return holdsNorthPole ? difference([WORLD], [enclosed]) : enclosed;
  }

  #extend(outline: Position[], from: Position, to: Position, halvings: number): void {
    const start = outline[outline.length - 1];
    const middle = along(from, to, 0.5);
    const end = this.#unproject(to, start);
    const stray = metresBetween(this.#unproject(middle, start), along(start, end, 0.5));
    if (halvings === MOST_HALVINGS || (stray <= this.tolerance && Math.abs(end[0] - start[0]) < 90)) {
      outline.push(end);
      return;
    }
    this.#extend(outline, from, middle, halvings + 1);
    this.#extend(outline, middle, to, halvings + 1);
  }

  /** The longitude runs on past ±180, to stay next to that of `near`. */
  #unproject([x, y]: Position, near: Position): Position {
    const [longitude, latitude] = travel(this.centre, Math.atan2(x, y) / RADIANS_PER_DEGREE, Math.hypot(x, y));
    return [longitude + 360 * Math.round((near[0] - longitude) / 360), latitude];
  }
}

/** Moves whatever lies beyond ±180 to its place on the other side. */
function wrapAround(ring: Line): Jts {
  const { west, east } = boxOf(ring) as Box;
  const [region] = layersOf({ type: 'Polygon', coordinates: [ring] });
  if (!region) return unite([]);
  if (west >= -180 && east <= 180) return region;
  const pieces: Jts[] = [];
  for (let turn = Math.round(west / 360); turn <= Math.round(east / 360); turn++) {
    const moved = mapPositions(fromJts(region), ([longitude, latitude]) => [snap(longitude - 360 * turn), latitude]);
    pieces.push(polygonsIn(intersection([toJts(moved)], [WORLD])));
  }
  return unite(pieces);
}

/** Without it, the two ends of a ring round a pole would miss each other by a rounding error. */
function snap(degrees: number): number {
  return Math.round(degrees * 2 ** 32) / 2 ** 32;
}
