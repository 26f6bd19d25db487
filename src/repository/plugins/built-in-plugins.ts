import { pathNodeKind } from '../../search/path/path-node-kind.js';
import { textNodeKind } from '../../search/text/text-node-kind.js';
import type { Plugin } from './plugin.js';

export const BUILT_IN_PLUGINS: readonly Plugin[] = [
  { name: 'text search', kinds: [textNodeKind] },
  { name: 'path search', kinds: [pathNodeKind] },
];
