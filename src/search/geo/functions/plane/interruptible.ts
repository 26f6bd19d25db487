/**
 * jsts has no way to stop a computation, and one call may take minutes. So the primitives that all its long loops call
 * are wrapped, to look at the deadline now and then. Outside `interruptibly` they do just what they did.
 * Another release may call other primitives, so package.json names an exact version.
 */
import ArrayList from 'jsts/java/util/ArrayList.js';
import Orientation from 'jsts/org/locationtech/jts/algorithm/Orientation.js';
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import Envelope from 'jsts/org/locationtech/jts/geom/Envelope.js';

const CALLS_BETWEEN_CHECKS = 4096;

let currentCheck: (() => void) | undefined;
let callsLeft = CALLS_BETWEEN_CHECKS;

/** `work` is synchronous, so no other query can run before it ends. */
export function interruptibly<Result>(checkDeadline: () => void, work: () => Result): Result {
  const outerCheck = currentCheck;
  currentCheck = checkDeadline;
  try {
    return work();
  } finally {
    currentCheck = outerCheck;
  }
}

/** Our own long loops over a geometry call it too. */
export function checkpoint(): void {
  if (--callsLeft > 0) return;
  callsLeft = CALLS_BETWEEN_CHECKS;
  currentCheck?.();
}

function addCheckpoint<Name extends string>(
  owner: Record<NoInfer<Name>, (...args: never[]) => unknown>,
  name: Name,
): void {
  const original = owner[name];
  owner[name] = function (this: unknown, ...args) {
    checkpoint();
    return original.apply(this, args);
  };
}

addCheckpoint(ArrayList.prototype, 'add');
addCheckpoint(ArrayList.prototype, 'get');
addCheckpoint(Orientation, 'index');
addCheckpoint(Coordinate.prototype, 'compareTo');
addCheckpoint(Coordinate.prototype, 'equals2D');
addCheckpoint(Envelope, 'intersects');
