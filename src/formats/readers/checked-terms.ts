import { isAbsoluteIri } from '../../rdf/iri.js';
import { type Literal, literal, NamedNode } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { excerpt, FORBIDDEN_IN_IRI, forbiddenInIri, relativeIri, UNTAGGED_LANG_STRING } from './problems.js';

const LANGUAGE_TAG = /^[A-Za-z]+(?:-[A-Za-z0-9]+){0,99}$/;

/** Makes the terms of RDF/XML and JSON-LD, whose grammars let any string stand for an IRI or a language tag. */
export class CheckedTerms {
  constructor(
    readonly strict: boolean,
    readonly fail: (problem: string) => never,
  ) {}

  namedNode(iri: string): NamedNode {
    if (this.strict) {
      if (!isAbsoluteIri(iri)) this.fail(relativeIri(iri, 'and there is no base IRI'));
      const forbidden = FORBIDDEN_IN_IRI.exec(iri);
      if (forbidden) this.fail(forbiddenInIri(forbidden[0]));
    }
    return new NamedNode(iri);
  }

  /** An empty language is none. */
  string(value: string, language: string): Literal {
    if (language && !LANGUAGE_TAG.test(language)) this.fail(`${excerpt(language)} is not a language tag such as en-GB`);
    return literal(value, language);
  }

  typed(value: string, datatype: string): Literal {
    if (this.strict && datatype === RDF.langString) this.fail(UNTAGGED_LANG_STRING);
    return literal(value, this.namedNode(datatype));
  }
}
