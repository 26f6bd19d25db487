// The atlas draws on a sphere, where a ring may cross the 180th meridian or circle a pole. WKT draws on a plane.

/** One degree. */
const SHARPEST_TURN = Math.PI / 180;

/** A GeoJSON polygon or multipolygon as WKT, to two decimals: about a kilometre. */
export function toWkt({ type, coordinates }) {
  const polygons = (type === 'Polygon' ? [coordinates] : coordinates)
    .flatMap(flatten)
    .map((rings) => rings.map(round).map(withoutHairpins))
    .filter(([outline]) => outline.length >= 3)
    .map((rings) => `(${rings.map(ringText).join(', ')})`);
  return polygons.length === 1 ? `POLYGON ${polygons[0]}` : `MULTIPOLYGON (${polygons.join(', ')})`;
}

/** One polygon as one or two on the plane. None of those that need cutting has a hole. */
function flatten(rings) {
  const outline = unwrap(rings[0]);
  const [first, last] = [outline[0], outline.at(-1)];
  const circlesPole = Math.abs(last[0] - first[0]) > 180;
  if (circlesPole) return [[[...outline, [last[0], -90], [first[0], -90]]]];

  const beyond = outline.find(([longitude]) => Math.abs(longitude) > 180);
  if (!beyond) return [[outline, ...rings.slice(1)]];
  const meridian = Math.sign(beyond[0]) * 180;
  const near = clip(outline, meridian, (longitude) => Math.abs(longitude) < 180);
  const far = clip(outline, meridian, (longitude) => Math.abs(longitude) > 180);
  return [[near], [far.map(([longitude, latitude]) => [longitude - 2 * meridian, latitude])]];
}

/** Lets longitudes run past ±180, so that no step jumps across the map. */
function unwrap(ring) {
  let previous = ring[0][0];
  return ring.map(([longitude, latitude]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
}

/** The part of a closed ring on one side of a meridian (Sutherland–Hodgman). */
function clip(ring, meridian, isKept) {
  return ring.slice(1).flatMap((to, index) => {
    const from = ring[index];
    const kept = isKept(to[0]) ? [to] : [];
    if (isKept(from[0]) === isKept(to[0])) return kept;
    const share = (meridian - from[0]) / (to[0] - from[0]);
    return [[meridian, from[1] + share * (to[1] - from[1])], ...kept];
  });
}

/** The ring's points to two decimals, each once, so without the one that closes it. */
function round(ring) {
  const points = ring.map((point) => point.map((degrees) => Number(degrees.toFixed(2))));
  return [...new Map(points.map((point) => [String(point), point])).values()];
}

/** Where the outline turns right back, it may cross itself, which WKT forbids. Sudan's does. */
function withoutHairpins(points) {
  return points.filter(([x, y], index) => {
    const headingTo = (other) => Math.atan2(other[1] - y, other[0] - x);
    const angle = headingTo(points.at(index - 1)) - headingTo(points[(index + 1) % points.length]);
    return Math.cos(angle) < Math.cos(SHARPEST_TURN);
  });
}

function ringText(points) {
  return `(${[...points, points[0]].map((point) => point.join(' ')).join(', ')})`;
}
