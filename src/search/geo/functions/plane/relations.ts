/** The three families of relations, as DE-9IM patterns (GeoSPARQL 1.1, §9). */
import { GeometryError } from '../../../../formats/geometry/geometry-error.js';
import { boxesMeet } from '../../../../formats/geometry/geometry.js';
import type { RelationName } from '../../vocabulary.js';
import type { Operand } from '../operand.js';
import { intersectionMatrix } from './intersection-matrix.js';

type Test = (matrix: string, leftDimension: number, rightDimension: number) => boolean;
export type Relation = (left: Operand, right: Operand) => boolean;

function anyOf(...patterns: string[]): (matrix: string) => boolean {
  const expression = new RegExp(`^(?:${patterns.join('|').replaceAll('*', '.').replaceAll('T', '[012]')})$`);
  return (matrix) => expression.test(matrix);
}

/** Boxes that are apart settle a relation without a matrix. */
function relation(test: Test, ifApart: Relation = () => false): Relation {
  return (left, right) => {
    const [first, second] = [left.shape.box, right.shape.box];
    if (!first || !second || !boxesMeet(first, second)) return ifApart(left, right);
    return test(intersectionMatrix(left, right), left.dimension, right.dimension);
  };
}

const areRegions: Relation = (left, right) => left.dimension === 2 && right.dimension === 2;

function betweenRegions(pattern: string, ifApart?: Relation): Relation {
  const holds = relation(anyOf(pattern), ifApart);
  return (left, right) => areRegions(left, right) && holds(left, right);
}

const isDisjoint = anyOf('FF*FF****');
const leavesRight = anyOf('T*T******');
const leavesLeft = anyOf('T*****T**');
const overlaps = anyOf('T*T***T**');

// The standard's table has TFFFTFFFT, by which no point would equal itself, having no boundary.
const equals = relation(anyOf('T*F**FFF*'));
const disjoint = relation(isDisjoint, () => true);
const touches = relation(anyOf('FT*******', 'F**T*****', 'F***T****'));

export const RELATIONS: Readonly<Record<RelationName, Relation>> = {
  sfEquals: equals,
  sfDisjoint: disjoint,
  sfIntersects: relation((matrix) => !isDisjoint(matrix)),
  sfTouches: touches,
  sfWithin: relation(anyOf('T*F**F***')),
  sfContains: relation(anyOf('T*****FF*')),
  sfOverlaps: relation((matrix, left, right) => left === right && overlaps(matrix) && matrix[0] === String(left)),
  sfCrosses: relation((matrix, left, right) => {
    if (left === right) return left === 1 && matrix[0] === '0';
    return left < right ? leavesRight(matrix) : leavesLeft(matrix);
  }),

  ehEquals: equals,
  ehDisjoint: disjoint,
  ehMeet: touches,
  ehOverlap: relation(overlaps),
  ehCovers: relation(anyOf('T*TFT*FF*')),
  ehCoveredBy: relation(anyOf('TFF*TFT**')),
  ehInside: relation(anyOf('TFF*FFT**')),
  ehContains: relation(anyOf('T*TFF*FF*')),

  rcc8eq: betweenRegions('TFFFTFFFT'),
  rcc8dc: betweenRegions('FFTFFTTTT', () => true),
  rcc8ec: betweenRegions('FFTFTTTTT'),
  rcc8po: betweenRegions('TTTTTTTTT'),
  rcc8tppi: betweenRegions('TTTFTTFFT'),
  rcc8tpp: betweenRegions('TFFTTFTTT'),
  rcc8ntpp: betweenRegions('TFFTFFTTT'),
  rcc8ntppi: betweenRegions('TTTFFTFFT'),
};

export function relates(left: Operand, right: Operand, pattern: string): boolean {
  if (!/^[TF012*]{9}$/i.test(pattern)) {
    throw new GeometryError('bad argument', 'a DE-9IM pattern is nine characters, each T, F, 0, 1, 2 or *');
  }
  return anyOf(pattern.toUpperCase())(intersectionMatrix(left, right));
}
