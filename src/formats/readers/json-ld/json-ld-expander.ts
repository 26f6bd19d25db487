/** The one module that touches jsonld. It wraps an inner function, so package.json names an exact version. */
import jsonld from 'jsonld';
import expansion from 'jsonld/lib/expand.js';
import { DataError, QueryError, TrimaranError } from '../../../base/errors.js';
import { dataPastLimit } from '../../../base/limits.js';
import { makeVisible } from '../../characters.js';
import { findEncodingFault } from '../../input/encodings.js';
import { openText } from '../../input/open-text.js';
import { JsonText } from '../../json/json-text.js';
import { isJsonObject, type JsonObject } from '../../json/json-value.js';
import type { ReaderSettings } from '../quad-reader.js';

export interface Expansion {
  readonly nodes: readonly JsonObject[];
  /** The keys that the context maps to no IRI, which JSON-LD ignores. */
  readonly unmappedKeys: ReadonlySet<string>;
}

interface RemoteContext {
  readonly documentUrl: string;
  readonly text: string;
}

const SLICE_LENGTH = 256;

expandLongArraysInSlices();

/** Expands documents. It reaches a remote context only through the caller's loader, and asks for each one once. */
export class JsonLdExpander {
  readonly #contexts = new Map<string, Promise<RemoteContext>>();

  constructor(readonly options: ReaderSettings) {}

  /** A fault of the document is a `DataError` without a place. */
  async expand(document: unknown): Promise<Expansion> {
    if (typeof document !== 'object' || !document) throw new DataError('JSON-LD must be an object or an array');
    const unmappedKeys = new Set<string>();
    let loadFailure: unknown;
    try {
      // The outermost value is not expanded in slices, so an array goes one level down.
      const nodes = await jsonld.expand(Array.isArray(document) ? [document] : document, {
        base: this.options.baseIri ?? null,
        beforeSlice: this.options.checkDeadline,
        documentLoader: async (url) => {
          try {
            const { documentUrl, text } = await this.#context(url);
            return { documentUrl, document: new JsonText(text, documentUrl).parse(this.options.limits) };
          } catch (error) {
            loadFailure = error;
            throw error;
          }
        },
        eventHandler({ event: { code, details } }) {
          const isUnmapped = code === 'invalid property' && details.expandedProperty !== null;
          if (isUnmapped) unmappedKeys.add(String(details.property));
        },
      });
      return { nodes, unmappedKeys };
    } catch (error) {
      throw loadFailure ? explainLoadFailure(loadFailure) : explainFault(error);
    }
  }

  #context(url: string): Promise<RemoteContext> {
    const context = this.#contexts.get(url) ?? this.#fetch(url);
    this.#contexts.set(url, context);
    return context;
  }

  async #fetch(url: string): Promise<RemoteContext> {
    const { loadContext, limits } = this.options;
    if (!loadContext) throw new DataError(`<${url}> is remote, and nothing remote may be read here`);
    const { url: documentUrl, content } = await loadContext(url);
    const { chunks, encodingFault } = await openText(content, documentUrl, { limits });
    let text = '';
    for await (const chunk of chunks) {
      text += chunk;
      if (text.length > limits.contextLength) throw dataPastLimit(`<${url}> is too large`, 'contextLength', limits);
    }
    const fault = findEncodingFault(text);
    if (fault >= 0) throw new JsonText(text, documentUrl).errorAt(fault, encodingFault);
    return { documentUrl, text };
  }
}

/** The library copies its whole result for each array or `@set` in an array. Items expand alone, so slices give the same. */
function expandLongArraysInSlices(): void {
  const { expand } = expansion;
  async function expandSlices(step: Parameters<typeof expand>[0], items: readonly unknown[]): Promise<unknown[]> {
    const slices = [];
    for (let start = 0; start < items.length; start += SLICE_LENGTH) {
      step.options.beforeSlice?.();
      slices.push(await expand({ ...step, element: items.slice(start, start + SLICE_LENGTH) }));
    }
    return slices.flat();
  }
  expansion.expand = (step) => {
    const { element } = step;
    return Array.isArray(element) && element.length > SLICE_LENGTH ? expandSlices(step, element) : expand(step);
  };
}

/** A timeout or a cancellation stays what it is. */
function explainLoadFailure(cause: unknown): unknown {
  if (!(cause instanceof DataError || cause instanceof QueryError)) return cause;
  return new DataError(makeVisible(`a context cannot be loaded: ${cause.message}`), { cause });
}

function explainFault(cause: unknown): unknown {
  if (!(cause instanceof Error) || cause instanceof RangeError || cause instanceof TrimaranError) return cause;
  // On some invalid documents, such as a null "@set", the library trips instead of reporting.
  if (!cause.name.startsWith('jsonld.')) return new DataError('this is not valid JSON-LD', { cause });
  const code = 'details' in cause && isJsonObject(cause.details) ? cause.details.code : undefined;
  const problem = cause.message.replace(/^Invalid JSON-LD syntax[;:] |\.$/g, '');
  return new DataError(makeVisible(typeof code === 'string' ? `${code}: ${problem}` : problem), { cause });
}
