import type { Explanation } from '../../../../sparql/explain/explanation.js';
import type { Solutions } from '../../../api/sparql.js';

/** Why there are fewer rows than the answer has. */
export type Cut = { readonly kind: 'bound' } | { readonly kind: 'failure'; readonly cause: string };

export interface Table extends Pick<Solutions, 'variables' | 'rows'> {
  /** A graph has the columns `subject`, `predicate` and `object`. */
  readonly kind: 'solutions' | 'graph';
  readonly cut?: Cut;
}

export type Answer =
  | Table
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'plan'; readonly explanation: Explanation }
  | { readonly kind: 'update' };

export type Outcome = Answer & {
  /** The request as it was sent. */
  readonly text: string;
  /** From sending it until the answer was read. */
  readonly milliseconds: number;
  readonly warnings: readonly string[];
};
