import { DataError } from '../../../base/errors.js';
import { dataPastLimit } from '../../../base/limits.js';
import type { Quad } from '../../../rdf/terms.js';
import { findEncodingFault } from '../../input/encodings.js';
import { pointAfter, START_OF_TEXT } from '../../input/text-window.js';
import type { QuadReader, ReaderSettings } from '../quad-reader.js';

/** A context may follow the keys that it defines, so nothing can be read before the end of the text. */
export class JsonLdReader implements QuadReader {
  quads: Quad[] = [];
  readonly #settings: ReaderSettings;
  #text = '';
  #end = START_OF_TEXT;

  constructor(settings: ReaderSettings) {
    this.#settings = settings;
  }

  get line(): number {
    return this.#end.line;
  }

  write(chunk: string): void {
    const fault = findEncodingFault(chunk);
    this.#end = pointAfter(this.#end, fault < 0 ? chunk : chunk.slice(0, fault));
    if (fault >= 0) this.#fail(this.#settings.encodingFault);
    this.#text += chunk;
    const { limits, file } = this.#settings;
    if (this.#text.length > limits.jsonLdLength) {
      const problem = 'JSON-LD is read whole, and this document is too large; split it';
      throw dataPastLimit(problem, 'jsonLdLength', limits, { file, ...this.#end });
    }
  }

  async end(): Promise<void> {
    const { readJsonLdDocument } = await import('./json-ld-document.js'); // jsonld is slow to load
    this.quads = await readJsonLdDocument(this.#text, this.#settings);
  }

  #fail(problem: string): never {
    throw new DataError(problem, { place: { file: this.#settings.file, ...this.#end } });
  }
}
