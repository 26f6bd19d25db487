import type { Place } from '../../base/errors.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import { type Literal, literal, NamedNode } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { termTooLong } from '../input/term-length.js';
import { isLanguageTag } from '../names.js';
import { excerpt, FORBIDDEN_IN_IRI, forbiddenInIri, relativeIri, UNTAGGED_LANG_STRING } from '../problems.js';
import type { ReaderSettings } from './quad-reader.js';

/** Makes the terms of RDF/XML and JSON-LD, whose grammars let any string stand for an IRI or a language tag. */
export class CheckedTerms {
  constructor(
    readonly settings: Pick<ReaderSettings, 'strict' | 'limits'>,
    readonly fail: (problem: string) => never,
    readonly place?: () => Place,
  ) {}

  namedNode(iri: string): NamedNode {
    if (this.settings.strict) {
      if (!isAbsoluteIri(iri)) this.fail(relativeIri(iri, 'and there is no base IRI'));
      const forbidden = FORBIDDEN_IN_IRI.exec(iri);
      if (forbidden) this.fail(forbiddenInIri(forbidden[0]));
    }
    return new NamedNode(this.withinLimit(iri));
  }

  /** An empty language is none. */
  string(value: string, language: string): Literal {
    if (language && !isLanguageTag(language)) this.fail(`${excerpt(language)} is not a language tag such as en-GB`);
    return literal(this.withinLimit(value), language);
  }

  typed(value: string, datatype: string): Literal {
    if (this.settings.strict && datatype === RDF.langString) this.fail(UNTAGGED_LANG_STRING);
    return literal(this.withinLimit(value), this.namedNode(datatype));
  }

  withinLimit(text: string): string {
    const { limits } = this.settings;
    if (text.length > limits.termLength) throw termTooLong(limits, this.place?.());
    return text;
  }
}
