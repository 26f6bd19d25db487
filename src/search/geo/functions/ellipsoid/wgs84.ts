/** Geodesics on WGS 84, with positions as longitude and latitude. Azimuths are degrees clockwise from north. */
import geographicLib from 'geographiclib-geodesic';
import type { Position } from '../../../../formats/geometry/geometry.js';

const { WGS84, DISTANCE, AZIMUTH } = geographicLib.Geodesic;

export { WGS84 };
export const RADIANS_PER_DEGREE = Math.PI / 180;

export function metresBetween(from: Position, to: Position): number {
  return WGS84.Inverse(from[1], from[0], to[1], to[0], DISTANCE).s12 ?? NaN;
}

export function geodesicBetween(from: Position, to: Position): { metres: number; departure: number; arrival: number } {
  const { s12 = NaN, azi1 = NaN, azi2 = NaN } = WGS84.Inverse(from[1], from[0], to[1], to[0], DISTANCE | AZIMUTH);
  return { metres: s12, departure: azi1, arrival: azi2 };
}

export function travel(from: Position, azimuth: number, metres: number): Position {
  const { lon2 = NaN, lat2 = NaN } = WGS84.Direct(from[1], from[0], azimuth, metres);
  return [lon2, lat2];
}

/** The metres in a degree of longitude and in one of latitude. */
export function scaleAt(latitude: number): { east: number; north: number } {
  const squaredEccentricity = WGS84.f * (2 - WGS84.f);
  const radians = latitude * RADIANS_PER_DEGREE;
  const squeeze = 1 - squaredEccentricity * Math.sin(radians) ** 2;
  const across = (WGS84.a / Math.sqrt(squeeze)) * RADIANS_PER_DEGREE;
  return { east: across * Math.cos(radians), north: (across * (1 - squaredEccentricity)) / squeeze };
}

/** The position a share of the way along an edge, which is straight in longitude and latitude. */
export function along(from: Position, to: Position, share: number): Position {
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

/** The positions after `from` that cut an edge into steps of at most `degrees`. The last is `to`. */
export function stepsAlong(from: Position, to: Position, degrees: number): Position[] {
  const count = Math.ceil(Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1])) / degrees);
  const steps: Position[] = [];
  for (let step = 1; step < count; step++) steps.push(along(from, to, step / count));
  steps.push(to);
  return steps;
}
