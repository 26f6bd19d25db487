/** The facts about some data from which a model for it is written. */
import { FORBIDDEN_IN_IRI } from '../../formats/problems.js';
import { BUILT_IN_PREFIXES, COMMON_PREFIXES } from '../../rdf/prefixes.js';
import type { Literal, Term } from '../../rdf/terms.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';
import { SPOG } from '../../store/quads/quad-orders.js';
import { LANGUAGE_TAG } from '../compiler/filter-compiler.js';
import { withoutStrayColons } from '../compiler/stray-properties.js';
import type { Counted, Survey } from './survey.js';

/** Each list has the most frequent first, and only terms that a model can name. */
export interface DataProfile {
  readonly statements: number;
  readonly inNamedGraphs: number;
  readonly namedGraphs: readonly Counted[];
  readonly languages: readonly (readonly [tag: string, count: number])[];
  readonly textPredicates: readonly Counted[];
  /** Those of the text predicates that give names. */
  readonly labelPredicates: readonly Counted[];
  readonly geometryPredicates: readonly Counted[];
  readonly typingPredicate: string;
  /** The main ones among those whose subjects have labels, or else any text. */
  readonly types: readonly Counted[];
}

const TYPING_PREDICATES = [RDF.type, 'http://www.wikidata.org/prop/direct/P31'];
const { owl, rdfs } = COMMON_PREFIXES;
const EMPTY_TYPES = [`${owl}Thing`, `${owl}NamedIndividual`, `${rdfs}Resource`];
const LABEL_PREDICATE = /(label|name|title|literalForm)$/i;
const WKT = /^(<[^>]*>\s*)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*[ZM]*\s*\(/i;
const MOST_TYPES = 5;
/** Of the subjects of the most used type. It leaves out the classes of an ontology that comes with the data. */
const LEAST_TYPE_SHARE = 0.01;
const TYPES_TRIED = 30;
const SUBJECTS_TRIED = 20;

export async function profileData(survey: Survey): Promise<DataProfile> {
  const predicates = (await survey.predicates()).filter(canBeNamed);
  const { languages, textPredicates, geometryPredicates } = await profileLiterals(predicates, survey);
  const labelPredicates = textPredicates.filter(({ term }) => LABEL_PREDICATE.test(term.value));
  const typingPredicate = predicates.find(({ term }) => TYPING_PREDICATES.includes(term.value))?.term.value ?? RDF.type;
  return {
    statements: survey.snapshot.quads.size,
    inNamedGraphs: survey.snapshot.quads.namedSize,
    namedGraphs: await survey.namedGraphs(),
    languages,
    textPredicates,
    labelPredicates,
    geometryPredicates,
    typingPredicate,
    types: await mainTypes(typingPredicate, labelPredicates.length > 0 ? labelPredicates : textPredicates, survey),
  };
}

async function profileLiterals(predicates: readonly Counted[], survey: Survey) {
  const languages = new Map<string, number>();
  const [texts, geometries]: Counted[][] = [[], []];
  for (const { term } of predicates) {
    const counts = { text: 0, geometry: 0, other: 0 };
    for await (const literals of survey.literalsOf(term)) {
      for (const literal of literals) {
        counts[sortOf(literal)]++;
        if (literal.language) languages.set(literal.language, (languages.get(literal.language) ?? 0) + 1);
      }
    }
    if (counts.geometry > counts.text) geometries.push({ term, count: counts.geometry });
    else if (counts.text > 0) texts.push({ term, count: counts.text });
  }
  const byCount = (left: Counted, right: Counted) => right.count - left.count;
  return {
    languages: [...languages].filter(([tag]) => LANGUAGE_TAG.test(tag)).sort(([, left], [, right]) => right - left),
    textPredicates: texts.sort(byCount),
    geometryPredicates: geometries.sort(byCount),
  };
}

function sortOf({ value, language, datatype }: Literal): 'text' | 'geometry' | 'other' {
  if (datatype.value === `${BUILT_IN_PREFIXES.geo}wktLiteral` || WKT.test(value)) return 'geometry';
  return language || datatype.value === XSD.string ? 'text' : 'other';
}

async function mainTypes(typingPredicate: string, wanted: readonly Counted[], survey: Survey): Promise<Counted[]> {
  const predicates = await survey.snapshot.idsOf(wanted.map(({ term }) => term));
  const hasText = async (type: Term) => {
    for await (const subjects of survey.subjectsOf(typingPredicate, type)) {
      for (const subject of subjects.subarray(0, SUBJECTS_TRIED)) {
        for (const predicate of predicates) {
          if ((await survey.snapshot.quads.tree(SPOG).count({ ids: [subject, predicate] })) > 0) return true;
        }
      }
      break;
    }
    return false;
  };
  const types = (await survey.types(typingPredicate)).filter(
    (type) => canBeNamed(type) && !EMPTY_TYPES.includes(type.term.value),
  );
  const main: Counted[] = [];
  for (const type of types.slice(0, TYPES_TRIED)) {
    if (main.length === MOST_TYPES || type.count < (main.at(0)?.count ?? 0) * LEAST_TYPE_SHARE) break;
    if (await hasText(type.term)) main.push(type);
  }
  return main;
}

/** Other terms would draw an error or a warning. */
function canBeNamed({ term: { termType, value } }: Counted): boolean {
  return termType === 'NamedNode' && !FORBIDDEN_IN_IRI.test(value) && withoutStrayColons(value) === value;
}
