import type { FunctionLibrary } from '../../sparql/functions/function-library.js';
import { AGGREGATES, GEOF } from './vocabulary.js';

/** The functions and aggregates of GeoSPARQL. They need no index. */
export const geoLibrary: FunctionLibrary = {
  namespace: GEOF,
  aggregates: AGGREGATES.map((name) => GEOF + name),
  load: async () => (await import('./functions/definitions.js')).GEO_DEFINITIONS,
};
