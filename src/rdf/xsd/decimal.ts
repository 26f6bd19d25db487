/** A whole number: a `number` while it is a safe integer, a `bigint` beyond. */
type Units = number | bigint;

/** Every run of this many digits is a safe integer. */
const SAFE_DIGITS = 15;
/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** A quotient that does not end keeps at least this many significant digits, and this many after the point. */
const QUOTIENT_DIGITS = 24;

/** An exact number of any size, `units / 10^scale`. Equal numbers have equal fields. */
export class Decimal {
  static readonly ZERO = new Decimal(0, 0);

  private constructor(
    readonly units: Units,
    readonly scale: number,
  ) {}

  /** `units` is a whole number. */
  static of(units: Units, scale = 0): Decimal {
    if (scale < 0) return Decimal.of(shift(units, -scale));
    if (typeof units === 'bigint' || !Number.isSafeInteger(units)) return Decimal.ofBig(BigInt(units), scale);
    if (units === 0) return Decimal.ZERO;
    while (scale > 0 && units % 10 === 0) {
      units /= 10;
      scale--;
    }
    return new Decimal(units, scale);
  }

  private static ofBig(units: bigint, scale: number): Decimal {
    if (Number.isSafeInteger(Number(units))) return Decimal.of(Number(units), scale);
    if (scale === 0 || units % 10n !== 0n) return new Decimal(units, scale);
    const digits = String(units);
    let zeros = 1;
    while (zeros < scale && digits[digits.length - 1 - zeros] === '0') zeros++;
    return Decimal.ofBig(units / 10n ** BigInt(zeros), scale - zeros);
  }

  /** `text` is a valid xsd:decimal. */
  static parse(text: string, exponent = 0): Decimal {
    const point = text.indexOf('.');
    const digits = point < 0 ? text : text.slice(0, point) + text.slice(point + 1);
    const scale = point < 0 ? 0 : digits.length - point;
    return Decimal.of(digits.length <= SAFE_DIGITS ? Number(digits) : BigInt(digits), scale - exponent);
  }

  /** The shortest decimal that reads back as this finite double. */
  static fromNumber(value: number): Decimal {
    if (Number.isSafeInteger(value)) return Decimal.of(value);
    const [mantissa, exponent] = value.toExponential().split('e');
    return Decimal.parse(mantissa, Number(exponent));
  }

  get sign(): number {
    return Math.sign(Number(this.units));
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(add(this.unitsAt(scale), other.unitsAt(scale)), scale);
  }

  minus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(add(this.unitsAt(scale), -other.unitsAt(scale)), scale);
  }

  times(other: Decimal): Decimal {
    return Decimal.of(multiply(this.units, other.units), this.scale + other.scale);
  }

  /** Rounds the last digit half away from zero. Undefined for a divisor of zero. */
  dividedBy(other: Decimal): Decimal | undefined {
    if (other.sign === 0) return undefined;
    const commonScale = Math.max(this.scale, other.scale);
    const dividend = BigInt(this.abs().unitsAt(commonScale));
    const divisor = BigInt(other.abs().unitsAt(commonScale));
    const leadingZeros = Math.max(0, String(divisor).length - String(dividend).length);
    const scale = Math.max(QUOTIENT_DIGITS + leadingZeros, this.scale);
    const quotient = (2n * BigInt(shift(dividend, scale)) + divisor) / (2n * divisor);
    return Decimal.of(this.sign === other.sign ? quotient : -quotient, scale);
  }

  /** How many times a positive whole number fits, rounded down, and the rest, which is never negative. */
  split(size: number): [count: Decimal, rest: Decimal] {
    const count = Decimal.of(floorDivide(this.units, shift(size, this.scale)));
    return [count, this.minus(count.times(Decimal.of(size)))];
  }

  negated(): Decimal {
    return Decimal.of(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.sign < 0 ? this.negated() : this;
  }

  floor(): Decimal {
    return this.scale === 0 ? this : Decimal.of(floorDivide(this.units, shift(1, this.scale)));
  }

  ceil(): Decimal {
    return this.negated().floor().negated();
  }

  truncate(): Decimal {
    return this.sign < 0 ? this.ceil() : this.floor();
  }

  /** A half goes up, as in XPath: -2.5 becomes -2. */
  round(): Decimal {
    return this.plus(Decimal.of(5, 1)).floor();
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const left = this.unitsAt(scale);
    const right = other.unitsAt(scale);
    if (left < right) return -1;
    return left > right ? 1 : 0;
  }

  /** The nearest double. */
  toNumber(): number {
    const { units, scale } = this;
    if (typeof units === 'number' && scale < POWERS_OF_TEN.length) return units / POWERS_OF_TEN[scale];
    return Number(`${units}e-${scale}`);
  }

  /** A whole number has no point. */
  toString(): string {
    if (this.scale === 0) return String(this.units);
    const negative = this.units < 0;
    const digits = String(negative ? -this.units : this.units).padStart(this.scale + 1, '0');
    return `${negative ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  private unitsAt(scale: number): Units {
    return scale === this.scale ? this.units : shift(this.units, scale - this.scale);
  }
}

function add(left: Units, right: Units): Units {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left + right)) return left + right;
  return BigInt(left) + BigInt(right);
}

function multiply(left: Units, right: Units): Units {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left * right)) return left * right;
  return BigInt(left) * BigInt(right);
}

function shift(units: Units, digits: number): Units {
  return multiply(units, digits <= SAFE_DIGITS ? POWERS_OF_TEN[digits] : 10n ** BigInt(digits));
}

/** The divisor is positive. */
function floorDivide(dividend: Units, divisor: Units): Units {
  if (typeof dividend === 'number' && typeof divisor === 'number') return Math.floor(dividend / divisor);
  const quotient = BigInt(dividend) / BigInt(divisor);
  return quotient * BigInt(divisor) > dividend ? quotient - 1n : quotient;
}
