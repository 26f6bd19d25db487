/** The one module that touches saxes. */
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { DataError, type Place } from '../../rdf/errors.js';
import { makeVisible } from '../characters.js';
import { pointAfter, START_OF_TEXT } from '../readers/text-window.js';
import { BARE_AMPERSAND, Entities } from './entities.js';

export type XmlElement = SaxesTagNS;

export interface XmlHandler {
  open(element: XmlElement): void;
  close(element: XmlElement): void;
  /** One run of text may come in several calls. */
  text(text: string): void;
  /** A comment or a processing instruction, as it is written. */
  aside?(markup: string): void;
}

/** saxes looks a prefix up through every open element, so its time is quadratic in the depth. */
const MAX_DEPTH = 5000;

/** A streaming XML parser with namespaces. It expands the DOCTYPE's own entities, and never reads anything else. */
export class XmlParser {
  readonly #parser = new SaxesParser({ xmlns: true });
  readonly #entities = new Entities((problem) => this.fail(problem));
  readonly #file: string | undefined;
  readonly #openNames: string[] = [];
  #lastClosed: string | undefined;

  constructor(handler: XmlHandler, file?: string, { allowsLeadingSpace = false } = {}) {
    this.#file = file;
    const parser = this.#parser;
    parser.ENTITIES = new Proxy({}, { get: (_, name: string) => this.#expand(name) });
    parser.on('doctype', (doctype) => this.#entities.declare(doctype));
    parser.on('opentag', (element) => {
      if (this.#openNames.push(element.name) > MAX_DEPTH) this.fail(`elements are nested over ${MAX_DEPTH} deep`);
      handler.open(element);
    });
    parser.on('closetag', (element) => {
      this.#lastClosed = this.#openNames.pop();
      handler.close(element);
    });
    parser.on('text', (text) => handler.text(text));
    parser.on('cdata', (text) => handler.text(text));
    parser.on('comment', (text) => handler.aside?.(`<!--${text}-->`));
    parser.on('processinginstruction', ({ target, body }) => handler.aside?.(`<?${target}${body && ` ${body}`}?>`));
    parser.on('error', ({ message }) => {
      const problem = message.replace(/^\d+:\d+: |\.$/g, '');
      // Templates and pasting leave blank lines above the declaration.
      const isLateDeclaration = problem.includes('declaration must be at the start') && !this.#hasSeenElement;
      if (isLateDeclaration && allowsLeadingSpace) return;
      if (problem === 'unexpected close tag')
        this.fail(`this end tag does not match: <${this.#lastClosed}> is not closed`);
      this.fail(`the XML is malformed: ${problem}`);
    });
  }

  get #hasSeenElement(): boolean {
    return this.#openNames.length > 0 || this.#lastClosed !== undefined;
  }

  /** That of the last character read. */
  get place(): Place & { readonly line: number } {
    return { file: this.#file, line: this.#parser.line, column: Math.max(1, this.#parser.column) };
  }

  write(text: string): void {
    this.#entities.allowFor(text.length);
    this.#parser.write(text);
  }

  end(): void {
    this.#refuseBareAmpersand((this.#parser as unknown as { entity: string }).entity);
    const open = this.#openNames.at(-1);
    if (open) this.fail(`the document ends inside <${open}>; was it copied or downloaded whole?`);
    this.#parser.close();
  }

  #expand(name: string): string {
    this.#refuseBareAmpersand(name);
    return this.#entities.expand(name);
  }

  /** saxes takes all from an "&" to the next ";" for a name, so it may be many lines past the fault. */
  #refuseBareAmpersand(name: string): void {
    if (!/[\s<"']/.test(name)) return;
    const line = this.place.line - (pointAfter(START_OF_TEXT, name).line - 1);
    throw new DataError(BARE_AMPERSAND, { place: { file: this.#file, line } });
  }

  fail(problem: string): never {
    throw new DataError(makeVisible(problem), { place: this.place });
  }
}
