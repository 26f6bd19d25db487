import type { IndexNode } from '../../model/node-kind.js';
import type { Ceilings } from './ceilings.js';
import type { EdgeQueryFormat } from './edges/edge-query-format.js';

export interface PathSettings extends Ceilings {
  readonly edgeQuery?: EdgeQueryFormat;
}

export type PathNode = IndexNode<PathSettings>;
