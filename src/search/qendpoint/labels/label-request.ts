/** What one `SERVICE wikibase:label { … }` asks for. */
import { QueryError } from '../../../base/errors.js';
import { COMMON_PREFIXES } from '../../../rdf/prefixes.js';
import { variable } from '../../../rdf/terms.js';
import type { Pattern, PatternOf, PatternTerm, TriplePattern } from '../../../sparql/algebra/algebra.js';
import { hasPredicate, isService, showTerm } from '../../arguments/pattern-terms.js';

const WIKIBASE = 'http://wikiba.se/ontology#';
export const AUTO_LANGUAGE = '[AUTO_LANGUAGE]';

export interface LabelKind {
  /** What a variable's name ends in. */
  readonly suffix: 'AltLabel' | 'Label' | 'Description';
  readonly predicates: readonly string[];
}

/** `AltLabel` also ends in `Label`, so it comes first. */
export const LABEL_KINDS: readonly LabelKind[] = [
  { suffix: 'AltLabel', predicates: [`${COMMON_PREFIXES.skos}altLabel`] },
  { suffix: 'Label', predicates: [`${COMMON_PREFIXES.rdfs}label`] },
  { suffix: 'Description', predicates: ['http://schema.org/description', 'https://schema.org/description'] },
];

export interface LabelRequest {
  readonly subject: PatternTerm;
  readonly kind: LabelKind;
  readonly target: string;
  /** In lower case, and in order of preference. */
  readonly languages: readonly string[];
}

export interface LabelSurroundings {
  /** The variables that the query uses but nothing binds. Their names say what they are to hold. */
  readonly wanted: readonly string[];
  readonly userLanguages: readonly string[];
}

export function isLabelService(pattern: Pattern): pattern is PatternOf<'service'> {
  return isService(pattern, `${WIKIBASE}label`);
}

export function readLabelService({ parts }: PatternOf<'service'>, around: LabelSurroundings): LabelRequest[] {
  const triples = parts.flatMap((part) => {
    if (part.kind === 'triples') return part.triples;
    throw new QueryError(`the label service takes only triples, not ${part.kind === 'other' ? part.name : 'a group'}`);
  });
  const settings = triples.filter((triple) => hasPredicate(triple, `${WIKIBASE}language`));
  const languages = settings.flatMap(({ object }) => languagesIn(object, around.userLanguages));
  if (settings.length === 0) {
    throw new QueryError('the label service needs languages, as in bd:serviceParam wikibase:language "en"');
  }
  const written = triples.filter((triple) => !settings.includes(triple)).map(writtenRequest);
  const implied = around.wanted.flatMap(impliedRequest);
  return [...written, ...implied].map((request) => ({ ...request, languages }));
}

function languagesIn(list: PatternTerm, userLanguages: readonly string[]): string[] {
  if (list.termType !== 'Literal') throw new QueryError(`wikibase:language takes a string, not ${showTerm(list)}`);
  const tags = list.value.split(',').map((tag) => tag.trim());
  return tags.flatMap((tag) => (tag === AUTO_LANGUAGE ? userLanguages : tag)).map((tag) => tag.toLowerCase());
}

function writtenRequest(triple: TriplePattern): Omit<LabelRequest, 'languages'> {
  const { subject, predicate, object } = triple;
  const kind = LABEL_KINDS.find(({ predicates }) => predicates.some((iri) => hasPredicate(triple, iri)));
  if (!kind) {
    const known = 'rdfs:label, skos:altLabel and schema:description';
    throw new QueryError(`the label service knows ${known}, but not ${showTerm(predicate)}`);
  }
  if (object.termType !== 'Variable' || object.equals(subject)) {
    throw new QueryError(`the label service needs a variable of its own for a label, not ${showTerm(object)}`);
  }
  return { subject, kind, target: object.value };
}

/** `?xAltLabel` may also be the label of `?xAlt`. Whichever subject is bound decides. */
function impliedRequest(target: string): Omit<LabelRequest, 'languages'>[] {
  return LABEL_KINDS.filter(({ suffix }) => target.endsWith(suffix)).map((kind) => ({
    subject: variable(target.slice(0, -kind.suffix.length)),
    kind,
    target,
  }));
}
