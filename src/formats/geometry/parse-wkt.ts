/** Well-known text (OGC Simple Features 1.2.1, §7). Read here, so that an index needs no geometry library. */
import { checkNesting, GeometryError } from './geometry-error.js';
import type { ExtraAxes, Geometry, Position } from './geometry.js';

const SPACE = /\s*/y;
const TYPE = /(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION/iy;
const AXES = /(?:ZM|Z|M)\b/iy;
const EMPTY = /\bEMPTY\b/iy;
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?![\w.+-])/iy;

/** Reads `text` from `start` to its end. Positions keep the order in which they are written. */
export function parseWkt(text: string, start = 0): { geometry: Geometry; axes: ExtraAxes } {
  return new WktParser(text, start).parse();
}

class WktParser {
  /** Set by the first tag or position, and then the same throughout. */
  #axes: ExtraAxes | undefined;

  constructor(
    private readonly text: string,
    private offset: number,
  ) {}

  parse(): { geometry: Geometry; axes: ExtraAxes } {
    const geometry = this.#geometry(0);
    this.#skipSpace();
    if (this.offset < this.text.length) this.#fail('the end of the text');
    return { geometry, axes: this.#axes ?? '' };
  }

  #geometry(depth: number): Geometry {
    checkNesting(depth);
    const type = this.#match(TYPE) ?? this.#fail('a type such as POINT, LINESTRING or POLYGON');
    const axes = this.#match(AXES)?.toUpperCase() as ExtraAxes | undefined;
    if (axes && axes !== (this.#axes ??= axes)) this.#fail('the same axes in every member');

    const line = () => this.#list(() => this.#position());
    const lines = () => this.#list(line);
    switch (type.toUpperCase()) {
      case 'POINT':
        return { type: 'Point', coordinates: this.#point() };
      case 'LINESTRING':
        return { type: 'LineString', coordinates: line() };
      case 'POLYGON':
        return { type: 'Polygon', coordinates: lines() };
      case 'MULTIPOINT':
        return { type: 'MultiPoint', coordinates: this.#list(() => this.#memberPoint()) };
      case 'MULTILINESTRING':
        return { type: 'MultiLineString', coordinates: lines() };
      case 'MULTIPOLYGON':
        return { type: 'MultiPolygon', coordinates: this.#list(lines) };
      default:
        return { type: 'GeometryCollection', geometries: this.#list(() => this.#geometry(depth + 1)) };
    }
  }

  #list<Item>(readItem: () => Item): Item[] {
    if (this.#match(EMPTY)) return [];
    if (!this.#take('(')) this.#fail('"(" or EMPTY');
    const items = [readItem()];
    while (this.#take(',')) items.push(readItem());
    if (!this.#take(')')) this.#fail('"," or ")"');
    return items;
  }

  #point(): Position {
    if (this.#match(EMPTY)) return [];
    if (!this.#take('(')) this.#fail('"(" or EMPTY');
    const position = this.#position();
    if (!this.#take(')')) this.#fail('")"');
    return position;
  }

  /** The brackets around each point of a MULTIPOINT are often left out. */
  #memberPoint(): Position {
    this.#skipSpace();
    return /[(e]/i.test(this.text.charAt(this.offset)) ? this.#point() : this.#position();
  }

  #position(): Position {
    const position: number[] = [];
    const most = 2 + (this.#axes ?? 'ZM').length;
    while (position.length < most) {
      const number = this.#match(NUMBER);
      if (number === undefined) break;
      position.push(Number(number));
    }
    if (position.length < 2 + (this.#axes ?? '').length) this.#fail('a number');
    this.#axes ??= (['', 'Z', 'ZM'] as const)[position.length - 2];
    return position;
  }

  #match(pattern: RegExp): string | undefined {
    this.#skipSpace();
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  #take(character: string): boolean {
    this.#skipSpace();
    if (this.text[this.offset] !== character) return false;
    this.offset++;
    return true;
  }

  #skipSpace(): void {
    SPACE.lastIndex = this.offset;
    SPACE.test(this.text);
    this.offset = SPACE.lastIndex;
  }

  #fail(expected: string): never {
    throw new GeometryError('malformed', `expected ${expected} at character ${this.offset + 1}`);
  }
}
