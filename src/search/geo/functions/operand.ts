import { GeometryError } from '../../../formats/geometry/geometry-error.js';
import { boxesMeet, boxOf, type Box, dimensionOf, partsOf, type Position } from '../../../formats/geometry/geometry.js';
import { readShape, type Shape } from '../../../formats/geometry/read-shape.js';
import { GEO } from '../../../formats/geometry/vocabulary.js';
import type { Term } from '../../../rdf/terms.js';
import { type EdgeTree, edgeTreeOf } from './ellipsoid/edge-tree.js';
import { coordinateOf } from './plane/jts.js';
import { BOUNDARY, INTERIOR, layersOf, type Locator, locatorOf } from './plane/layers.js';
import type { Layers } from './plane/overlay.js';

/** A shape, and what has been worked out about it for earlier rows. */
export class Operand {
  readonly dimension: number;
  #layers: Layers | undefined;
  #edges: EdgeTree | undefined;
  #polygons: { readonly box: Box | undefined; readonly build: () => Locator; locator?: Locator }[] | undefined;

  constructor(readonly shape: Shape) {
    this.dimension = shape.geometry.type === 'Point' && shape.box ? 0 : dimensionOf(shape.geometry);
  }

  get layers(): Layers {
    return (this.#layers ??= layersOf(this.shape.geometry));
  }

  /** Of a shape that is not empty. */
  get edges(): EdgeTree {
    return (this.#edges ??= edgeTreeOf(partsOf(this.shape.geometry)));
  }

  /** Where a position lies with respect to the polygons. It skips their validation, which costs far more. */
  locate(position: Position): 'inside' | 'outside' | 'on a ring' {
    this.#polygons ??= partsOf(this.shape.geometry).polygons.map((rings) => ({
      box: boxOf(rings.flat()),
      build: () => locatorOf(rings),
    }));
    const spot = { west: position[0], east: position[0], south: position[1], north: position[1] };
    let isOnRing = false;
    for (const polygon of this.#polygons) {
      if (!polygon.box || !boxesMeet(polygon.box, spot)) continue;
      const location = (polygon.locator ??= polygon.build()).locate(coordinateOf(position));
      if (location === INTERIOR) return 'inside';
      isOnRing ||= location === BOUNDARY;
    }
    return isOnRing ? 'on a ring' : 'outside';
  }
}

type Reading = Operand | GeometryError;

/** In characters of text. What is kept for a shape takes up to some 20 bytes for each. */
const GENERATION_SIZE = 8_000_000;
const ENTRY_OVERHEAD = 100;

/** Two generations: what was not used while the younger one filled up is dropped. */
class Readings {
  #young = new Map<string, Reading>();
  #old = new Map<string, Reading>();
  #size = 0;

  of(term: Term): Reading {
    const known = this.#young.get(term.value);
    if (known) return known;
    const reading = this.#old.get(term.value) ?? read(term);
    if (this.#size > GENERATION_SIZE) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#size = 0;
    }
    this.#young.set(term.value, reading);
    this.#size += term.value.length + ENTRY_OVERHEAD;
    return reading;
  }
}

const BY_DATATYPE = new Map<string, Readings>(Object.values(GEO).map((datatype) => [datatype, new Readings()]));

/** A text is parsed once, for all the queries of a thread. */
export function readOperand(term: Term): Reading {
  const readings = term.termType === 'Literal' ? BY_DATATYPE.get(term.datatype.value) : undefined;
  return readings ? readings.of(term) : read(term);
}

function read(term: Term): Reading {
  const shape = readShape(term);
  return shape instanceof GeometryError ? shape : new Operand(shape);
}
