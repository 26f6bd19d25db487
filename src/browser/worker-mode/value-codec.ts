/** The library's values as the plain data, streams and listeners that a `Channel` carries, and back. */
import type * as RdfJs from '@rdfjs/types';
import { UsageError } from '../../base/errors.js';
import { decodeError, type EncodedError, encodeError } from '../../channel/error-codec.js';
import { blankNode, DEFAULT_GRAPH, Literal, namedNode, Quad, type Term, variable } from '../../rdf/terms.js';
import { checkedTerm } from '../../repository/quads/given-quads.js';
import { QuadDataset } from '../../repository/quads/quad-dataset.js';
import { Row } from '../../repository/results/row.js';
import { mapStream } from './map-stream.js';
import type { SentSignal, SignalReceiver, SignalSender } from './signals.js';

type StandIn =
  | { $: 'NamedNode' | 'BlankNode' | 'Variable' | 'DefaultGraph' | 'URL'; value: string }
  | { $: 'Literal'; value: string; language: string; datatype: string }
  | { $: 'Quad' | 'QuadDataset'; parts: unknown[] }
  | { $: 'Row'; variables: string[]; parts: unknown[] }
  | { $: 'Error'; error: EncodedError }
  | { $: 'AbortSignal'; signal: SentSignal };

type Listener = (news: unknown) => void;

/** @param key The name of the option that the value is. */
export function encode(value: unknown, signals?: SignalSender, key = ''): unknown {
  if (typeof value === 'function') return encodeListener(value as Listener, key);
  if (typeof value !== 'object' || value === null || value instanceof Blob || value instanceof Date) return value;
  const encodeItem = (item: unknown) => encode(item, signals);
  // A copy, since the channel would take the bytes away from their owner.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (value instanceof ArrayBuffer) return new Uint8Array(value.slice(0));
  if (value instanceof AbortSignal) return signals && { $: 'AbortSignal', signal: signals.send(value) };
  const standIn = standInFor(value);
  if (standIn) return standIn;
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, encodeItem);
  if (Symbol.asyncIterator in value) return mapStream(value as AsyncIterable<unknown>, encodeItem);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, encode(item, signals, key)]));
}

function encodeListener(listener: Listener, key: string): Listener {
  if (/^on[A-Z]/.test(key)) return (news) => listener(decode(news));
  const advice = 'give plug-ins and other code to serveRepository, in a worker of your own';
  throw new UsageError(`the function${key && ` "${key}"`} cannot be sent to a worker; ${advice}`);
}

function standInFor(value: object): StandIn | undefined {
  const partsOf = (parts: Iterable<unknown>) => Array.from(parts, (part) => encode(part));
  if (value instanceof Error) return { $: 'Error', error: encodeError(value) };
  if (value instanceof URL) return { $: 'URL', value: value.href };
  if (value instanceof QuadDataset) return { $: 'QuadDataset', parts: partsOf(value) };
  if (value instanceof Row) {
    return { $: 'Row', variables: value.keys().map((key) => key.value), parts: partsOf(value.values()) };
  }

  const term = value as RdfJs.Term;
  switch (term.termType) {
    case 'NamedNode':
    case 'BlankNode':
    case 'Variable':
    case 'DefaultGraph':
      return { $: term.termType, value: term.value };
    case 'Literal': {
      const { value, language, datatype } =
        term instanceof Literal ? term : (checkedTerm(term, 'a literal') as Literal);
      return { $: 'Literal', value, language, datatype: datatype.value };
    }
    case 'Quad':
      return { $: 'Quad', parts: partsOf([term.subject, term.predicate, term.object, term.graph]) };
    default:
      return undefined;
  }
}

export function decode(value: unknown, signals?: SignalReceiver): unknown {
  if (typeof value === 'function') return (news: unknown) => (value as Listener)(encode(news));
  if (typeof value !== 'object' || value === null) return value;
  const decodeItem = (item: unknown) => decode(item, signals);
  if (Array.isArray(value)) return value.map(decodeItem);
  if (Symbol.asyncIterator in value) return mapStream(value as AsyncIterable<unknown>, decodeItem);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const restored = '$' in value && restore(value as StandIn, signals);
  return restored || Object.fromEntries(Object.entries(value).map(([key, item]) => [key, decodeItem(item)]));
}

function restore(standIn: StandIn, signals?: SignalReceiver): object | undefined {
  switch (standIn.$) {
    case 'NamedNode':
      return namedNode(standIn.value);
    case 'BlankNode':
      return blankNode(standIn.value);
    case 'Variable':
      return variable(standIn.value);
    case 'DefaultGraph':
      return DEFAULT_GRAPH;
    case 'Literal':
      return new Literal(standIn.value, standIn.language, namedNode(standIn.datatype));
    case 'Quad':
      return new Quad(...(decode(standIn.parts) as ConstructorParameters<typeof Quad>));
    case 'QuadDataset':
      return new QuadDataset(decode(standIn.parts) as Quad[]);
    case 'Row':
      return new Row(
        standIn.variables,
        { size: 1, columns: (decode(standIn.parts) as Term[]).map((term) => [term]) },
        0,
      );
    case 'URL':
      return new URL(standIn.value);
    case 'Error':
      return decodeError(standIn.error);
    case 'AbortSignal':
      return signals?.receive(standIn.signal);
  }
}
