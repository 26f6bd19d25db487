import { TrimaranError } from '../../../rdf/errors.js';

export type GeometryFault =
  'not a geometry' | 'malformed' | 'out of range' | 'unsupported CRS' | 'bad argument' | 'not computable';

/** Why a term gives no shape, or a function no result. */
export class GeometryError extends TrimaranError {
  override readonly name = 'GeometryError';

  constructor(
    readonly fault: GeometryFault,
    problem: string,
  ) {
    super(problem);
  }
}

/** Collections are read by recursion, so their depth has a limit. */
export const MAX_NESTING = 64;
