import { geoLibrary } from '../../search/geo/geo-library.js';
import { pathNodeKind } from '../../search/path/path-node-kind.js';
import { textNodeKind } from '../../search/text/text-node-kind.js';
import type { FunctionLibrary } from '../../sparql/functions/function-library.js';
import type { Plugin } from './plugin.js';

export const BUILT_IN_PLUGINS: readonly Plugin[] = [
  { name: 'text search', kinds: [textNodeKind] },
  { name: 'path search', kinds: [pathNodeKind] },
];

export const BUILT_IN_LIBRARIES: readonly FunctionLibrary[] = [geoLibrary];
