import type { IndexKeeper, KeeperContext } from '../../model/index-keeper.js';
import { geoLibrary } from '../../search/geo/geo-library.js';
import { pathNodeKind } from '../../search/path/path-node-kind.js';
import { QENDPOINT_FUNCTIONS } from '../../search/qendpoint/functions.js';
import { rewriteQEndpointForms } from '../../search/qendpoint/qendpoint-forms.js';
import { openSearchKeeper } from '../../search/text/opensearch/upkeep/open-search-keeper.js';
import { textNodeKind } from '../../search/text/text-node-kind.js';
import type { FunctionLibrary } from '../../sparql/functions/function-library.js';
import type { Plugin } from './plugin.js';

export const BUILT_IN_PLUGINS: readonly Plugin[] = [
  { name: 'text search', kinds: [textNodeKind] },
  { name: 'path search', kinds: [pathNodeKind] },
  { name: 'qEndpoint', functions: QENDPOINT_FUNCTIONS, rewrite: rewriteQEndpointForms },
];

export const BUILT_IN_LIBRARIES: readonly FunctionLibrary[] = [geoLibrary];

export const BUILT_IN_KEEPERS: readonly ((context: KeeperContext) => IndexKeeper)[] = [openSearchKeeper];
