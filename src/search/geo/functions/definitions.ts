/** Importing this loads the geometry libraries. */
import type { LibraryDefinitions } from '../../../sparql/functions/function-library.js';
import { GEOF } from '../vocabulary.js';
import { builtinOf } from './calls.js';
import { accumulatorOf, GEO_AGGREGATES } from './geo-aggregates.js';
import { GEO_FUNCTIONS } from './geo-functions.js';

export const GEO_DEFINITIONS: LibraryDefinitions = {
  functions: new Map(
    Object.entries(GEO_FUNCTIONS).map(([name, definition]) => [GEOF + name, builtinOf(name, definition)]),
  ),
  aggregates: new Map(
    Object.entries(GEO_AGGREGATES).map(([name, summary]) => [
      GEOF + name,
      (scope) => accumulatorOf(name, summary, scope),
    ]),
  ),
};
