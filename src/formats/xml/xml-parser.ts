/** The one module that touches saxes. */
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { DataError, type Place } from '../../base/errors.js';
import { type LimitName, type Limits, pastLimit } from '../../base/limits.js';
import { makeVisible } from '../characters.js';
import { longestUnfinishedText, termTooLong } from '../input/term-length.js';
import { pointAfter, START_OF_TEXT } from '../input/text-window.js';
import { BARE_AMPERSAND, Entities } from './entities.js';
import { NamespaceScopes, XML_NAMESPACE, XMLNS_NAMESPACE } from './namespace-scopes.js';

export type XmlElement = SaxesTagNS;

export interface XmlHandler {
  open(element: XmlElement): void;
  close(element: XmlElement): void;
  /** One run of text may come in several calls. */
  text(text: string): void;
  /** A comment or a processing instruction, as it is written. */
  aside?(markup: string): void;
}

export interface XmlOptions {
  readonly file?: string;
  readonly limits: Limits;
  readonly allowsLeadingSpace?: boolean;
}

/** saxes looks a prefix up through every open element, which makes its time quadratic in the depth. */
class ScopedParser extends SaxesParser<{ xmlns: true }> {
  readonly scopes = new NamespaceScopes({ xml: XML_NAMESPACE, xmlns: XMLNS_NAMESPACE });

  override resolve(prefix: string): string | undefined {
    const declaredHere = (this as unknown as { topNS: Partial<XmlElement['ns']> }).topNS;
    return declaredHere[prefix] ?? this.scopes.get(prefix);
  }
}

/** A streaming XML parser with namespaces. It expands the DOCTYPE's own entities, and never reads anything else. */
export class XmlParser {
  readonly #parser = new ScopedParser({ xmlns: true });
  readonly #entities: Entities;
  readonly #limits: Limits;
  readonly #file: string | undefined;
  readonly #openNames: string[] = [];
  #lastClosed: string | undefined;
  #charactersSinceTag = 0;

  constructor(handler: XmlHandler, { file, limits, allowsLeadingSpace = false }: XmlOptions) {
    this.#limits = limits;
    this.#entities = new Entities(limits, (problem, limit) => this.fail(problem, limit));
    this.#file = file;
    const parser = this.#parser;
    parser.ENTITIES = new Proxy({}, { get: (_, name: string) => this.#expand(name) });
    parser.on('doctype', (doctype) => this.#entities.declare(doctype));
    parser.on('opentag', (element) => {
      if (this.#openNames.push(element.name) > limits.xmlNesting) {
        this.fail(pastLimit('elements are nested too deeply', 'xmlNesting', limits));
      }
      this.#charactersSinceTag = 0;
      parser.scopes.enter();
      for (const prefix in element.ns) parser.scopes.declare(prefix, element.ns[prefix]);
      handler.open(element);
    });
    parser.on('closetag', (element) => {
      this.#lastClosed = this.#openNames.pop();
      this.#charactersSinceTag = 0;
      parser.scopes.leave();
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
    if (this.#charactersSinceTag > longestUnfinishedText(this.#limits)) throw termTooLong(this.#limits, this.place);
    this.#charactersSinceTag += text.length;
    try {
      this.#parser.write(text);
    } catch (error) {
      // Entities, or the markup of an XML literal, have made more than a string can hold.
      throw error instanceof RangeError ? termTooLong(this.#limits, this.place) : error;
    }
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

  fail(problem: string, limit?: LimitName): never {
    throw new DataError(makeVisible(problem), { place: this.place, limit });
  }
}
