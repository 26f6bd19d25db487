/** The datatypes of geometry literals, and the coordinate systems that they may name. */
import { vocabulary } from '../../rdf/vocabulary.js';

export const GEO = vocabulary('http://www.opengis.net/ont/geosparql#', ['wktLiteral', 'geoJSONLiteral']);

/** Longitude first. */
export const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';
/** Latitude first. */
export const EPSG_4326 = 'http://www.opengis.net/def/crs/EPSG/0/4326';
export type Crs = typeof CRS84 | typeof EPSG_4326;
