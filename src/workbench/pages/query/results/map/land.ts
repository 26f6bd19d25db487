import { geoEquirectangular, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import world from 'world-atlas/land-50m.json';

/** The atlas is made for a sphere, so d3 has to cut it at the 180th meridian. */
const inDegrees = geoEquirectangular()
  .scale(180 / Math.PI)
  .translate([0, 0])
  .precision(0);

/** Natural Earth's land as an SVG path: x is degrees east, and y degrees south. */
export const LAND = geoPath(inDegrees)(feature(world, world.objects.land)) ?? '';
