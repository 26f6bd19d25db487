import type { NodeKind } from '../model/node-kind.js';
import { pathNodeKind } from '../search/path/path-node-kind.js';
import { textNodeKind } from '../search/text/text-node-kind.js';

/** They are registered exactly as a plug-in's kinds are. */
export const BUILT_IN_KINDS: readonly NodeKind[] = [textNodeKind, pathNodeKind];
