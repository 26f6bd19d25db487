/** Reads from a condition which shapes must be near each other for it to be true. */
import { numericOf, valueOf } from '../../../../rdf/xsd/value.js';
import type { Expression, Pattern } from '../../../../sparql/algebra/algebra.js';
import { metresPer } from '../../units.js';
import { CONTACT_RELATION_IRIS, DISTANCE, GEOF, METRIC_DISTANCE } from '../../vocabulary.js';
import type { Nearness } from '../spatial-operators.js';
import { definitionOf } from './bindings.js';
import { constantOf, MOST_BINDS_FOLLOWED } from './constants.js';

export interface SpatialTest extends Nearness {
  readonly shapes: readonly [Expression, Expression];
}

/** Where one of these is false, the shapes meet. That does not hold for `rcc8dc`, which is false of any two points. */
const DISJOINT_IRIS = new Set([`${GEOF}sfDisjoint`, `${GEOF}ehDisjoint`]);
const RELATE = `${GEOF}relate`;
/** The places in a DE-9IM pattern that compare interiors and boundaries. */
const CONTACT_PLACES = [0, 1, 3, 4];

/** Tests that every solution of the pattern passes if the condition is true of it. */
export function spatialTestsIn(condition: Expression, pattern: Pattern, depth = 0): SpatialTest[] {
  if (depth > MOST_BINDS_FOLLOWED) return [];
  const expression = followed(condition, pattern);
  if (expression.kind === 'call') return needsContact(expression, pattern) ? contactTest(expression, '') : [];
  if (expression.kind !== 'builtin') return [];

  const [left, right] = expression.args;
  switch (expression.name) {
    case '&&':
      return expression.args.flatMap((conjunct) => spatialTestsIn(conjunct, pattern, depth + 1));
    case '!': {
      const negated = followed(left, pattern);
      return negated.kind === 'call' && DISJOINT_IRIS.has(negated.iri) ? contactTest(negated, 'not ') : [];
    }
    case '<':
    case '<=':
      return distanceTest(left, numberOf(right, pattern), pattern, depth);
    case '>':
    case '>=':
      return distanceTest(right, numberOf(left, pattern), pattern, depth);
    case '=':
      return [expression.args, [right, left]].flatMap(([one, other]) =>
        isTrue(other, pattern)
          ? spatialTestsIn(one, pattern, depth + 1)
          : distanceTest(one, numberOf(other, pattern), pattern, depth),
      );
    default:
      return [];
  }
}

type Call = Extract<Expression, { kind: 'call' }>;

function needsContact({ iri, args }: Call, pattern: Pattern): boolean {
  if (iri !== RELATE) return CONTACT_RELATION_IRIS.has(iri);
  const matrix = args.length === 3 ? constantOf(args[2], pattern)?.value : undefined;
  return matrix !== undefined && CONTACT_PLACES.some((place) => /[T012]/i.test(matrix.charAt(place)));
}

function contactTest({ iri, args }: Call, prefix: string): SpatialTest[] {
  return args.length < 2 ? [] : [{ label: prefix + iri.replace(GEOF, 'geof:'), shapes: [args[0], args[1]] }];
}

/** For `measure <= most`, where the measure is a distance, perhaps scaled by a constant. */
function distanceTest(measure: Expression, most: number, pattern: Pattern, depth: number): SpatialTest[] {
  if (Number.isNaN(most) || depth > MOST_BINDS_FOLLOWED) return [];
  const expression = followed(measure, pattern);
  if (expression.kind === 'builtin' && (expression.name === '/' || expression.name === '*')) {
    const factor = numberOf(expression.args[1], pattern);
    if (!(factor > 0 && Number.isFinite(factor))) return [];
    const unscaled = expression.name === '/' ? most * factor : most / factor;
    return distanceTest(expression.args[0], unscaled, pattern, depth + 1);
  }
  if (expression.kind !== 'call') return [];

  const unit = metresInUnit(expression, pattern);
  if (unit === undefined) return [];
  const metres = most * unit;
  return [
    { label: `within ${Number(metres.toPrecision(6))} m`, metres, shapes: [expression.args[0], expression.args[1]] },
  ];
}

/** Nothing unless it is a distance in a known unit. */
function metresInUnit({ iri, args }: Call, pattern: Pattern): number | undefined {
  if (iri === METRIC_DISTANCE && args.length === 2) return 1;
  const unit = iri === DISTANCE && args.length === 3 ? constantOf(args[2], pattern) : undefined;
  return unit && metresPer(unit);
}

/** What a variable was bound to, or else the expression itself. */
function followed(expression: Expression, pattern: Pattern): Expression {
  return (expression.kind === 'variable' ? definitionOf(expression.name, pattern) : undefined) ?? expression;
}

function numberOf(expression: Expression, pattern: Pattern): number {
  return numericOf(constantOf(expression, pattern))?.number ?? NaN;
}

function isTrue(expression: Expression, pattern: Pattern): boolean {
  const term = constantOf(expression, pattern);
  const value = term?.termType === 'Literal' ? valueOf(term) : undefined;
  return value?.kind === 'boolean' && value.truth;
}
