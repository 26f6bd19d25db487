/** The set functions of SPARQL 1.1 §18.5.1, except COUNT, which needs no terms. */
import { QueryError } from '../../base/errors.js';
import { literal, type Term } from '../../rdf/terms.js';
import { Decimal } from '../../rdf/xsd/decimal.js';
import { numericLiteral } from '../../rdf/xsd/literals.js';
import { addNumbers, canonicalForm, divideNumbers, exactNumber, type Numeric } from '../../rdf/xsd/numeric.js';
import { numericOf } from '../../rdf/xsd/value.js';
import type { Aggregate } from '../algebra/algebra.js';
import { BYTES_PER_CHARACTER } from '../memory-budget.js';
import { compareSortKeys, type SortKey, sortKey } from './order.js';

/** `undefined` is an error or an unbound value, going in and coming out. */
export interface Accumulator {
  add(term: Term | undefined): void;
  result(): Term | undefined;
  /** If it keeps every term until the end: about the memory that this one will take. */
  bytesToKeep?(term: Term): number;
}

export type CustomAggregate = () => Accumulator;

const BYTES_PER_PART = 32;
const ZERO = exactNumber('integer', Decimal.ZERO);

export function createAccumulator(
  { name, separator = ' ' }: Pick<Aggregate, 'name' | 'separator'>,
  custom?: ReadonlyMap<string, CustomAggregate>,
): Accumulator {
  switch (name) {
    case 'sum':
    case 'avg':
      return new Sum(name);
    case 'min':
      return new First(1);
    case 'max':
      return new First(-1);
    case 'sample':
      return new Sample();
    case 'group_concat':
      return new GroupConcat(separator);
    default: {
      const create = custom?.get(name);
      if (!create) throw new QueryError(`unknown function <${name}>, used as an aggregate`);
      return create();
    }
  }
}

/** Anything but a number makes the sum an error. */
export function addToSum(sum: Numeric | undefined, value: Numeric | undefined): Numeric | undefined {
  return sum && value && addNumbers(sum, value);
}

export function sumResult(name: 'sum' | 'avg', sum: Numeric | undefined, count: number): Term | undefined {
  const divides = name === 'avg' && count > 0;
  const result = sum && divides ? divideNumbers(sum, exactNumber('integer', Decimal.of(count))) : sum;
  return result && numericLiteral(result, canonicalForm);
}

class Sum implements Accumulator {
  #sum: Numeric | undefined = ZERO;
  #count = 0;

  constructor(private readonly name: 'sum' | 'avg') {}

  add(term: Term | undefined): void {
    this.#sum = addToSum(this.#sum, numericOf(term));
    this.#count++;
  }

  result(): Term | undefined {
    return sumResult(this.name, this.#sum, this.#count);
  }
}

/** What ORDER BY would put first. An error sorts lowest, so it is the result of MIN, and MAX passes over it. */
class First implements Accumulator {
  #term: Term | undefined;
  #key: SortKey | undefined;

  constructor(private readonly direction: 1 | -1) {}

  add(term: Term | undefined): void {
    const key = sortKey(term);
    if (this.#key && this.direction * compareSortKeys(key, this.#key) >= 0) return;
    this.#term = term;
    this.#key = key;
  }

  result(): Term | undefined {
    return this.#term;
  }
}

class Sample implements Accumulator {
  #term: Term | undefined;

  add(term: Term | undefined): void {
    this.#term ??= term;
  }

  result(): Term | undefined {
    return this.#term;
  }
}

/** Joins the STR of each term, so a blank node is an error. The result never has a language. */
class GroupConcat implements Accumulator {
  #parts: string[] | undefined = [];

  constructor(private readonly separator: string) {}

  add(term: Term | undefined): void {
    if (!term || term.termType === 'BlankNode') this.#parts = undefined;
    else this.#parts?.push(term.value);
  }

  /** As a part, and again in the result. */
  bytesToKeep({ value }: Term): number {
    return BYTES_PER_PART + 2 * BYTES_PER_CHARACTER * (value.length + this.separator.length);
  }

  result(): Term | undefined {
    return this.#parts && literal(this.#parts.join(this.separator));
  }
}
