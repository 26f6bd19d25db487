/** Shapes of all sizes and notations, crowded around a few places so that many of them meet. */
const PLACES = [
  [0, 0],
  [180, 20],
  [-180, 20],
  [30, 90],
  [-100, -90],
  [179, 88],
  [45, 45],
];
const SPREADS = [0.002, 0.5, 0.5, 4, 60];
const ODD_TERMS = [
  '"nan"^^geo:wktLiteral',
  '"POINT EMPTY"^^geo:wktLiteral',
  '""^^geo:geoJSONLiteral',
  '"POINT(0 95)"^^geo:wktLiteral',
  '"<http://www.opengis.net/def/crs/EPSG/0/3857> POINT(0 0)"^^geo:wktLiteral',
  '"POINT(0 0)"',
  ':nowhere',
];

const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));

/** As SPARQL writes it. */
export function randomShape(random) {
  const [longitude, latitude] = random.pick(PLACES);
  const spread = random.pick(SPREADS);
  const offset = () => (random.below(5) - 2) * spread;
  const position = () => [clamp(longitude + offset(), 180), clamp(latitude + offset(), 90)];
  const [[x1, y1], [x2, y2]] = [position(), position()];
  const ring = [[x1, y1], [x2, y1], [x2, y2], [x1, y2], [x1, y1]]; // prettier-ignore
  const [type, coordinates] = random.pick([
    ['Point', [x1, y1]],
    ['Point', [x2, y2]],
    ['LineString', [ring[0], ring[2]]],
    ['MultiPoint', [ring[0], ring[2]]],
    x1 === x2 || y1 === y2 ? ['Point', [x1, y2]] : ['Polygon', [ring]],
    x1 === x2 || y1 === y2 ? ['Point', [x2, y1]] : ['Polygon', [ring]],
  ]);

  if (random.chance(0.2)) return `'${JSON.stringify({ type, coordinates })}'^^geo:geoJSONLiteral`;
  const latitudeFirst = random.chance(0.2);
  const write = (part) =>
    typeof part[0] === 'number' ? (latitudeFirst ? part.toReversed() : part).join(' ') : `(${part.map(write)})`;
  const crs = latitudeFirst ? '<http://www.opengis.net/def/crs/EPSG/0/4326> ' : '';
  return `"${crs}${type.toUpperCase()}${write(type === 'Point' ? [coordinates] : coordinates)}"^^geo:wktLiteral`;
}

/** Mostly a shape; otherwise something empty, malformed or foreign. */
export function randomGeometryObject(random) {
  return random.chance(0.12) ? random.pick(ODD_TERMS) : randomShape(random);
}
