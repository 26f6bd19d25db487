import { NamespaceScopes } from '../../xml/namespace-scopes.js';
import type { XmlElement } from '../../xml/xml-parser.js';

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

/** Collects markup as Exclusive XML Canonicalization writes it, which is the lexical form of an `rdf:XMLLiteral`. */
export class XmlLiteral {
  value = '';
  /** Those that the text has declared. */
  readonly #declared = new NamespaceScopes({ '': '' });

  get hasOpenElement(): boolean {
    return this.#declared.depth > 0;
  }

  open(element: XmlElement): void {
    const attributes = Object.values(element.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .sort((left, right) => compare(left.uri, right.uri) || compare(left.local, right.local));
    const names = [element, ...attributes.filter(({ prefix }) => prefix)];
    this.#declared.enter();

    this.value += `<${element.name}`;
    for (const { prefix, uri } of names.sort((left, right) => compare(left.prefix, right.prefix))) {
      if (prefix === 'xml' || this.#declared.get(prefix) === uri) continue;
      this.#declared.declare(prefix, uri);
      this.#attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri);
    }
    for (const { name, value } of attributes) this.#attribute(name, value);
    this.value += '>';
  }

  close(element: XmlElement): void {
    this.#declared.leave();
    this.value += `</${element.name}>`;
  }

  text(text: string): void {
    this.value += text.replace(/[&<>\r]/g, (character) => REFERENCES[character]);
  }

  aside(markup: string): void {
    this.value += markup;
  }

  #attribute(name: string, value: string): void {
    this.value += ` ${name}="${value.replace(/[&<"\t\n\r]/g, (character) => REFERENCES[character])}"`;
  }
}

function compare(left: string, right: string): number {
  return Number(left > right) - Number(left < right);
}
