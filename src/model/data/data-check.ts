/** Warns about what a model names and the data lacks. */
import type { Place } from '../../base/errors.js';
import { namedNode, type Term } from '../../rdf/terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { subpatterns } from '../../sparql/algebra/traverse.js';
import type { Diagnostics } from '../compiler/diagnostics.js';
import type { ModelGraph, Statement } from '../compiler/model-graph.js';
import { nearestWord } from '../did-you-mean.js';
import type { FilterNode, Model } from '../model.js';
import type { ModelQuery } from '../node-kind.js';
import { listNodes, ownTest, type SimpleFilter, simpleFiltersIn } from '../view/model-nodes.js';
import { MDLC, SEARCH } from '../vocabulary.js';
import type { Counted, Survey } from './survey.js';

const LANGUAGE_PROPERTIES: readonly string[] = [MDLC.luceneLang, MDLC.languageFilterLang, MDLC.paramValue];
/** An index or a node may be named after the type or predicate that it holds. */
const NAMING_PROPERTIES: readonly string[] = [SEARCH.indexid, MDLC.node, MDLC.paramLink];
const MOST_LISTED = 8;
const MOST_SUBJECTS_COMPARED = 1_000_000;

/** Where the file names a term. */
type Locate = (term: Term) => readonly Place[];

export class DataCheck {
  readonly #statements: readonly Statement[];
  #predicates: Promise<Counted[]> | undefined;

  constructor(
    private readonly graph: ModelGraph,
    private readonly survey: Survey,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#statements = graph.allStatements();
  }

  async check(model: Model): Promise<void> {
    const languages = new Map<string, Place>();
    for (const { node } of listNodes(model)) {
      for (const test of simpleFiltersIn(ownTest(node))) {
        if (test.kind === 'language') for (const tag of test.languages) languages.set(tag, node.place);
        else await this.#checkTest(test, (term) => this.#placesOf(isTestFor(term), node.place));
      }
      if (node.kind === 'multiFilter') await this.#checkOverlap(node.children);
      const query = node.kind === 'index' ? (node.index.reindexQuery ?? node.index.solutions?.query) : undefined;
      if (query) await this.#checkQuery(query);
    }
    await this.#checkLanguages(languages);
  }

  async #checkTest(test: Exclude<SimpleFilter, { kind: 'language' }>, locate: Locate): Promise<void> {
    if (test.kind === 'predicate') {
      for (const predicate of test.predicates) await this.#checkPredicate(predicate, locate);
    } else if (await this.#checkPredicate(test.predicate, locate)) {
      for (const type of test.types) await this.#checkType(test.predicate, type, locate);
    }
  }

  async #checkQuery({ query, place }: ModelQuery): Promise<void> {
    const triples = subpatterns(query.pattern).flatMap((pattern) => (pattern.kind === 'bgp' ? pattern.triples : []));
    for (const { predicate, object } of triples) {
      if (predicate.termType !== 'NamedNode' || !(await this.#checkPredicate(predicate.value, () => [place]))) continue;
      if (predicate.value === RDF.type && object.termType === 'NamedNode')
        await this.#checkType(RDF.type, object, () => [place]);
    }
  }

  async #checkPredicate(iri: string, locate: Locate): Promise<boolean> {
    if (await this.survey.has(iri)) return true;
    const hint = this.#hint(namedNode(iri), await this.#allPredicates());
    this.#warn(locate(namedNode(iri)), `no triple has the predicate ${this.graph.showIri(iri)}${hint}`);
    return false;
  }

  async #checkType(predicate: string, type: Term, locate: Locate): Promise<void> {
    if (await this.survey.has(predicate, type)) return;
    const hint = this.#hint(type, await this.survey.types(predicate));
    this.#warn(locate(type), `no subject has the ${this.graph.showIri(predicate)} ${this.graph.show(type)}${hint}`);
  }

  async #checkLanguages(wanted: ReadonlyMap<string, Place>): Promise<void> {
    const found = await this.#languagesUntil([...wanted.keys()]);
    for (const [tag, place] of wanted) {
      if (found.includes(tag)) continue;
      const primary = (language: string) => language.split('-')[0];
      const variant = found.find((language) => primary(language) === primary(tag));
      // Any two short tags are near each other by edits, so "de" must not suggest "da".
      const nearest = variant ?? (tag.length > 2 ? nearestWord(tag, found) : undefined);
      const choices =
        found.length === 0
          ? 'no language tags'
          : found.slice(0, MOST_LISTED).join(', ') + (found.length > MOST_LISTED ? ', …' : '');
      const names = ({ predicate, object }: Statement) =>
        LANGUAGE_PROPERTIES.includes(predicate) && object.value.toLowerCase().split(/\s+/).includes(tag);
      const hint = nearest === undefined ? `the data has ${choices}` : `did you mean "${nearest}"?`;
      this.#warn(this.#placesOf(names, place), `no literal has the language ${JSON.stringify(tag)}; ${hint}`);
    }
  }

  /** The data's language tags. It reads no further once it has seen all that are wanted. */
  async #languagesUntil(wanted: readonly string[]): Promise<string[]> {
    const found = new Set<string>();
    for (const { term } of wanted.length > 0 ? await this.#allPredicates() : []) {
      for await (const literals of this.survey.literalsOf(term)) {
        for (const { language } of literals) if (language) found.add(language);
        if (wanted.every((tag) => found.has(tag))) return [...found];
      }
    }
    return [...found];
  }

  /** Branches read like alternatives, but a subject goes to each that lists one of its types. */
  async #checkOverlap(branches: readonly FilterNode[]): Promise<void> {
    const firstBranches = new Map<number, FilterNode>();
    for (const branch of branches) {
      for await (const subjects of this.#subjectsOf(branch)) {
        const earlier = Array.from(subjects, (id) => firstBranches.get(id)).find((other) => other && other !== branch);
        if (earlier) {
          const problem = `some subjects of this branch also have a type of the branch on line ${earlier.place.line}`;
          return this.diagnostics.warn(branch.place, `${problem}, so both get their triples`);
        }
        if (firstBranches.size < MOST_SUBJECTS_COMPARED) for (const id of subjects) firstBranches.set(id, branch);
      }
    }
  }

  async *#subjectsOf(branch: FilterNode): AsyncGenerator<Uint32Array> {
    for (const test of simpleFiltersIn(ownTest(branch))) {
      if (test.kind === 'type') for (const type of test.types) yield* this.survey.subjectsOf(test.predicate, type);
    }
  }

  #allPredicates(): Promise<Counted[]> {
    return (this.#predicates ??= this.survey.predicates());
  }

  #hint(missing: Term, present: readonly Counted[]): string {
    const terms = present.map(({ term }) => term);
    const nearest = nearestWord(
      missing.value,
      terms.map(({ value }) => value),
    );
    // The same text may be there as a literal, or with another tag.
    const meant = terms.find(({ value }) => value === missing.value) ?? terms.find(({ value }) => value === nearest);
    return meant ? `; did you mean ${this.graph.show(meant)}?` : '';
  }

  /** A value that came from a template or a parameter is reported at its node. */
  #placesOf(isMention: (statement: Statement) => boolean, node: Place): Place[] {
    const places = this.#statements.filter(isMention).map(({ place }) => place);
    return places.length > 0 ? places : [node];
  }

  #warn(places: readonly Place[], cause: string): void {
    for (const place of places) this.diagnostics.warn(place, cause);
  }
}

function isTestFor(term: Term): (statement: Statement) => boolean {
  return ({ predicate, object }) => object.equals(term) && !NAMING_PROPERTIES.includes(predicate);
}
