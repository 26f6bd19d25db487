import type { Limits } from '../../base/limits.js';
import { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { TRIPLE_TERMS } from '../problems.js';
import { type XmlElement, type XmlHandler, XmlParser } from '../xml/xml-parser.js';
import { describedTerm, type ResultsDocument } from './results-document.js';

/** The elements that each may hold. `unbound` is from drafts of the format. */
const CHILDREN = new Map([
  ['', ['sparql']],
  ['sparql', ['head', 'results', 'boolean']],
  ['head', ['variable', 'link']],
  ['results', ['result']],
  ['result', ['binding']],
  ['binding', ['uri', 'bnode', 'literal', 'unbound']],
]);

/** SPARQL Query Results XML Format. */
export function readXml(content: string, limits: Limits): ResultsDocument {
  const reader = new ResultsReader(limits);
  reader.parser.write(content);
  reader.parser.end();
  return reader.document;
}

class ResultsReader implements XmlHandler {
  readonly parser: XmlParser;
  readonly document: ResultsDocument = { variables: [] };
  readonly #blankNodes = new BlankNodeScope();
  readonly #path: string[] = [];
  #variable = '';
  #text = '';

  constructor(limits: Limits) {
    this.parser = new XmlParser(this, { limits });
  }

  open(element: XmlElement): void {
    const { local } = element;
    if (local === 'triple') this.parser.fail(TRIPLE_TERMS);
    const isAllowed = CHILDREN.get(this.#path.at(-1) ?? '')?.includes(local);
    if (!isAllowed) this.parser.fail(`SPARQL results have no <${element.name}> here`);
    this.#path.push(local);
    this.#text = '';

    if (local === 'variable') this.document.variables.push(this.#nameOf(element));
    if (local === 'results') this.document.solutions ??= [];
    if (local === 'result') this.document.solutions?.push(new Map());
    if (local === 'binding') this.#variable = this.#nameOf(element);
  }

  text(text: string): void {
    this.#text += text;
  }

  close(element: XmlElement): void {
    const type = element.local;
    this.#path.pop();
    if (type === 'boolean') this.document.value = this.#boolean();
    if (this.#path.at(-1) !== 'binding' || type === 'unbound') return;

    const value = this.#text;
    const description = {
      type,
      value,
      language: attribute(element, 'xml:lang'),
      datatype: attribute(element, 'datatype'),
    };
    this.document.solutions?.at(-1)?.set(this.#variable, describedTerm(description, this.#blankNodes));
  }

  #nameOf(element: XmlElement): string {
    return attribute(element, 'name') ?? this.parser.fail(`<${element.name}> has no name`);
  }

  #boolean(): boolean {
    const text = this.#text.trim();
    if (!/^(true|false|1|0)$/.test(text)) this.parser.fail('<boolean> must hold true or false');
    return text === 'true' || text === '1';
  }
}

function attribute({ attributes }: XmlElement, name: string): string | undefined {
  return name in attributes ? attributes[name].value : undefined;
}
