import { TrimaranError } from '../../base/errors.js';
import { FIXED_LIMITS, pastFixedLimit } from '../../base/limits.js';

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
export function checkNesting(depth: number): void {
  if (depth <= FIXED_LIMITS.geometryNesting.default) return;
  throw new GeometryError('malformed', pastFixedLimit('collections are nested too deeply', 'geometryNesting'));
}
