import { FIXED_LIMITS, pastFixedLimit } from '../../base/limits.js';
import type { Filter } from '../model.js';
import { MDLC } from '../vocabulary.js';
import { Ancestry } from './ancestry.js';
import type { CheckedNode } from './checked-node.js';
import type { Mention } from './model-graph.js';
import type { NodeReader } from './node-reader.js';
import { withoutStrayColons } from './stray-properties.js';

/** Filters may be shared, so a few lines can spell a formula of any size. */
const MOST_OPERANDS = FIXED_LIMITS.filterOperands.default;
export const LANGUAGE_TAG = /^[a-z]+(-[a-z\d]+)*$/;

/** Stands in for a filter that is at fault, so that the nodes below it are checked too. */
const FAULTY_FILTER: Filter = { kind: 'any', filters: [] };

export class FilterCompiler {
  readonly #ancestry: Ancestry;
  #operandCount = 0;

  constructor(private readonly reader: NodeReader) {
    this.#ancestry = new Ancestry(reader, 'filter');
  }

  /** The `mdlc:paramFilter` of a filter node. */
  filterOf(node: CheckedNode): Filter {
    this.#operandCount = 0;
    const filter = this.#operands(node, MDLC.paramFilter).at(0);
    if (this.#operandCount <= MOST_OPERANDS) return filter ?? FAULTY_FILTER;
    this.reader.diagnostics.error(
      node.placeOf(MDLC.paramFilter),
      pastFixedLimit('this filter has too many operands', 'filterOperands'),
    );
    return FAULTY_FILTER;
  }

  /** For a type filter or the branch of a multi-filter. */
  typeFilter(predicate: string | undefined, node: CheckedNode): Filter {
    this.warnAboutStrayColons(node);
    if (predicate === undefined) return FAULTY_FILTER;
    const types = node.terms(MDLC.typeFilterObject);
    return { kind: 'triples', test: { kind: 'type', predicate, types, passesTyping: false } };
  }

  warnAboutStrayColons(node: CheckedNode): void {
    const { graph, diagnostics } = this.reader;
    for (const { object, place } of [...node.links(MDLC.typeFilterPredicate), ...node.links(MDLC.typeFilterObject)]) {
      const meant = withoutStrayColons(object.value);
      if (object.termType !== 'NamedNode' || meant === object.value) continue;
      diagnostics.warn(
        place,
        `${graph.show(object)} seems to have a stray colon; did you mean ${graph.showIri(meant)}?`,
      );
    }
  }

  #operands(node: CheckedNode, property: string): Filter[] {
    return node.links(property).map((link) => {
      if (++this.#operandCount > MOST_OPERANDS) return FAULTY_FILTER;
      return this.#ancestry.enter(link, () => this.#compile(link)) ?? FAULTY_FILTER;
    });
  }

  /** ( its own test and every And operand ) or any Or operand */
  #compile(link: Mention): Filter {
    const typed = this.reader.readTyped(link, 'filter');
    if (!typed) return FAULTY_FILTER;
    const { type, node } = typed;
    const conjunction = join('all', this.#ownTest(type, node), this.#operands(node, MDLC.paramFilterAnd));
    return join('any', conjunction, this.#operands(node, MDLC.paramFilterOr));
  }

  #ownTest(type: string, node: CheckedNode): Filter {
    switch (type) {
      case MDLC.predicateFilter:
        this.warnAboutStrayColons(node);
        return { kind: 'triples', test: { kind: 'predicate', predicates: node.iris(MDLC.typeFilterPredicate) } };
      case MDLC.languageFilter:
        return this.#languageFilter(node);
      case MDLC.typeFilter:
        return this.typeFilter(node.iri(MDLC.typeFilterPredicate), node);
      case MDLC.typeFilterLuceneExp:
        return { kind: 'queries', feature: 'hasTextSearch' };
      case MDLC.typeFilterLuceneGeoExp:
        return { kind: 'queries', feature: 'hasGeoFunction' };
      default:
        throw new Error(`The filter type ${type} has a schema but no test`);
    }
  }

  #languageFilter(node: CheckedNode): Filter {
    const warn = (property: string, problem: string) => this.reader.diagnostics.warn(node.placeOf(property), problem);
    const languages = node.strings(MDLC.languageFilterLang).flatMap((tags) => tags.toLowerCase().match(/\S+/g) ?? []);
    const untagged = node.has(MDLC.acceptNoLanguageLiterals);
    for (const language of languages.filter((tag) => !LANGUAGE_TAG.test(tag))) {
      warn(MDLC.languageFilterLang, `${JSON.stringify(language)} is not a language tag such as "en" or "pt-BR"`);
    }
    if (languages.length === 0 && !untagged) {
      warn(MDLC.languageFilterLang, 'this filter has no mdlc:languageFilterLang, so no triple passes it');
    }
    if (node.string(MDLC.acceptNoLanguageLiterals) === 'false') {
      warn(
        MDLC.acceptNoLanguageLiterals,
        'mdlc:acceptNoLanguageLiterals is on whatever its value; remove it to turn it off',
      );
    }
    return { kind: 'triples', test: { kind: 'language', languages, untagged } };
  }
}

function join(kind: 'all' | 'any', first: Filter, others: readonly Filter[]): Filter {
  return others.length === 0 ? first : { kind, filters: [first, ...others] };
}
