/** Puts stand-ins in place of what cannot be cloned into another thread: streams, listeners and signals. */

export interface Package {
  readonly packed: unknown;
  /** To be moved with the message. */
  readonly buffers: ArrayBuffer[];
  /** Closes the streams, and ends the listeners. */
  readonly release: () => void;
}

export type Listener = (news: unknown) => void;
type Sender<Sent> = (sent: Sent) => { id: number; close: () => void };

/** Fewer are quicker to copy. */
const FEWEST_BYTES_MOVED = 4096;

const flags = new WeakMap<AbortSignal, Int32Array>();

export function pack(
  value: unknown,
  sendStream: Sender<AsyncIterable<unknown>>,
  sendListener: Sender<Listener>,
): Package {
  const buffers = new Set<ArrayBuffer>();
  const releases: (() => void)[] = [];

  const packed = replaceObjects(value, (object) => {
    if (object instanceof AbortSignal) return { $signal: flagOf(object) };
    if (typeof object === 'function') {
      const { id, close } = sendListener(object as Listener);
      releases.push(close);
      return { $listener: id };
    }
    if (Symbol.asyncIterator in object) {
      const { id, close } = sendStream(object as AsyncIterable<unknown>);
      releases.push(close);
      return { $stream: id, isMostlyWaiting: 'isMostlyWaiting' in object };
    }
    if (object instanceof Uint8Array && isWorthMoving(object)) buffers.add(object.buffer);
    return undefined;
  });
  return { packed, buffers: [...buffers], release: () => releases.forEach((release) => release()) };
}

export function unpack(
  packed: unknown,
  readStream: (id: number, isMostlyWaiting: boolean) => AsyncIterable<unknown>,
  listener: (id: number) => Listener,
): unknown {
  return replaceObjects(packed, (object) => {
    if ('$stream' in object && typeof object.$stream === 'number') {
      return readStream(object.$stream, 'isMostlyWaiting' in object && object.isMostlyWaiting === true);
    }
    if ('$listener' in object && typeof object.$listener === 'number') return listener(object.$listener);
    if ('$signal' in object && object.$signal instanceof Int32Array) return new SharedSignal(object.$signal);
    return undefined;
  });
}

/** It follows the signal for as long as that lives, since the work of a call goes on in the stream that it returns. */
function flagOf(signal: AbortSignal): Int32Array {
  const known = flags.get(signal);
  if (known) return known;
  const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  flags.set(signal, flag);
  const raise = () => Atomics.store(flag, 0, 1);
  if (signal.aborted) raise();
  else signal.addEventListener('abort', raise, { once: true });
  return flag;
}

/** A thread that is busy gets no messages, but it can read shared memory. */
class SharedSignal {
  constructor(private readonly flag: Int32Array) {}

  get aborted(): boolean {
    return Atomics.load(this.flag, 0) === 1;
  }
}

function isWorthMoving(bytes: Uint8Array): bytes is Uint8Array<ArrayBuffer> {
  return (
    bytes.buffer instanceof ArrayBuffer &&
    bytes.length >= FEWEST_BYTES_MOVED &&
    bytes.length === bytes.buffer.byteLength
  );
}

/** Copies arrays and plain objects, with whatever `replace` returns in place of an object. */
function replaceObjects(value: unknown, replace: (object: object) => object | undefined): unknown {
  if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return value;
  const replacement = replace(value);
  if (replacement) return replacement;
  if (Array.isArray(value)) return value.map((item) => replaceObjects(item, replace));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) copy[key] = replaceObjects(copy[key], replace);
  return copy;
}
