import type { XmlElement } from './xml-parser.js';

type Namespaces = ReadonlyMap<string, string>;

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

const NO_NAMESPACES: Namespaces = new Map([['', '']]);

/** Collects markup as Exclusive XML Canonicalization writes it, which is the lexical form of an `rdf:XMLLiteral`. */
export class XmlLiteral {
  value = '';
  /** For each open element, the namespaces that the text has declared by then. */
  readonly #declared: Namespaces[] = [];

  get hasOpenElement(): boolean {
    return this.#declared.length > 0;
  }

  open(element: XmlElement): void {
    const attributes = Object.values(element.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .sort((left, right) => compare(left.uri, right.uri) || compare(left.local, right.local));
    const names = [element, ...attributes.filter(({ prefix }) => prefix)];
    const declared = new Map(this.#declared.at(-1) ?? NO_NAMESPACES);

    this.value += `<${element.name}`;
    for (const { prefix, uri } of names.sort((left, right) => compare(left.prefix, right.prefix))) {
      if (prefix === 'xml' || declared.get(prefix) === uri) continue;
      declared.set(prefix, uri);
      this.#attribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri);
    }
    for (const { name, value } of attributes) this.#attribute(name, value);
    this.value += '>';
    this.#declared.push(declared);
  }

  close(element: XmlElement): void {
    this.#declared.pop();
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
