/** Reads and checks the `ql:contains-word` and `ql:contains-entity` triples of a group. */
import { QueryError } from '../../../../base/errors.js';
import { termToTurtle } from '../../../../formats/term-syntax.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Term } from '../../../../rdf/terms.js';
import { XSD } from '../../../../rdf/vocabulary.js';
import type { PatternTerm, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { isHiddenVariable, unique } from '../../../../sparql/algebra/variables.js';
import { hasPredicate, showTerm } from '../../../arguments/pattern-terms.js';
import { type RecordScan, type RecordSearch, wordScan } from './record-search.js';

const CONTAINS_WORD = `${BUILT_IN_PREFIXES.ql}contains-word`;
const CONTAINS_ENTITY = `${BUILT_IN_PREFIXES.ql}contains-entity`;

/** All but digits and the letters of SPARQL's PN_CHARS_BASE. */
const ESCAPED_IN_NAME =
  /[^0-9A-Za-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}]/gu;

/** One search for each text variable, with the triples that it stands for. */
export function readPredicates(group: readonly TriplePattern[]): { search: RecordSearch; triples: TriplePattern[] }[] {
  const all = group.filter((triple) => hasPredicate(triple, CONTAINS_WORD) || hasPredicate(triple, CONTAINS_ENTITY));
  return unique(all.map(textVariableOf)).map((textVariable) => {
    const triples = all.filter(({ subject }) => subject.value === textVariable);
    const scans = triples.flatMap((triple) =>
      hasPredicate(triple, CONTAINS_WORD)
        ? wordScans(textVariable, triple.object)
        : entityScan(textVariable, triple.object),
    );
    if (!scans.some(({ kind }) => kind === 'word')) {
      throw new QueryError(
        `ql:contains-entity needs a ql:contains-word on ${showTerm(triples[0].subject)} in its group`,
      );
    }
    // The name of a scan's score tells all that it asks for.
    const distinct = [...new Map(scans.map((scan) => [scan.scoreVariable, scan])).values()];
    return {
      search: {
        textVariable,
        scans: distinct.map((scan) => withoutUnwritable(scan, textVariable)),
        obeysTextLimit: true,
      },
      triples,
    };
  });
}

function textVariableOf({ subject, predicate }: TriplePattern): string {
  if (subject.termType === 'Variable') return subject.value;
  const name = predicate.value.replace(BUILT_IN_PREFIXES.ql, 'ql:');
  throw new QueryError(`the subject of ${name} must be a variable, not ${showTerm(subject)}`);
}

function wordScans(textVariable: string, object: PatternTerm): RecordScan[] {
  if (object.termType !== 'Literal' || object.datatype.value !== XSD.string) {
    throw new QueryError(`the object of ql:contains-word must be a plain string, not ${showTerm(object)}`);
  }
  const terms = object.value.match(/\S+/g);
  if (!terms) throw new QueryError('the object of ql:contains-word must hold a word');
  return terms.map(wordScan).map((scan) => {
    const name = `${textVariable}_${escapeName(scan.term.toLowerCase())}`;
    return scan.isPrefix
      ? { ...scan, scoreVariable: `ql_score_prefix_${name}`, matchVariable: `ql_matchingword_${name}` }
      : { ...scan, scoreVariable: `ql_score_word_${name}` };
  });
}

function entityScan(textVariable: string, entity: PatternTerm): RecordScan {
  const name = entity.termType === 'Variable' ? `var_${entity.value}` : `fixedEntity_${escapeName(fullForm(entity))}`;
  return { kind: 'entity', entity, scoreVariable: `ql_score_${textVariable}_${name}` };
}

function fullForm(entity: Term): string {
  return entity.termType === 'NamedNode' ? `<${entity.value}>` : termToTurtle(entity);
}

function escapeName(text: string): string {
  return text.replace(ESCAPED_IN_NAME, (character) => `_${character.codePointAt(0)}_`);
}

/** A blank node has no name to make others from. */
function withoutUnwritable(scan: RecordScan, textVariable: string): RecordScan {
  if (scan.kind === 'word') {
    return isHiddenVariable(textVariable) ? { ...scan, scoreVariable: undefined, matchVariable: undefined } : scan;
  }
  const isBlank = scan.entity.termType === 'Variable' && isHiddenVariable(scan.entity.value);
  return isBlank || isHiddenVariable(textVariable) ? { ...scan, scoreVariable: undefined } : scan;
}
