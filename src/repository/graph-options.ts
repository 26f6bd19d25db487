import type { NamedNode } from '../rdf/terms.js';

export interface GraphOptions {
  /** Without it, the whole dataset. */
  readonly graph?: NamedNode | 'default';
}
