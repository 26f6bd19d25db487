/** Reads and checks the body of `SERVICE textSearch:`. */
import { QueryError } from '../../../../base/errors.js';
import { didYouMean } from '../../../../model/did-you-mean.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import { namedNode } from '../../../../rdf/terms.js';
import { XSD } from '../../../../rdf/vocabulary.js';
import { isNumericDatatype } from '../../../../rdf/xsd/value.js';
import type { PatternTerm, ServicePart, TriplePattern } from '../../../../sparql/algebra/algebra.js';
import { unique } from '../../../../sparql/algebra/variables.js';
import { ParameterNode } from '../../../arguments/parameter-node.js';
import { hasPredicate, showTerm } from '../../../arguments/pattern-terms.js';
import { type RecordScan, type RecordSearch, wordScan } from './record-search.js';

const NAMESPACE = BUILT_IN_PREFIXES.textSearch;
const CONTAINS = `${NAMESPACE}contains`;
const PARAMETERS = ['contains', 'word', 'entity', 'prefix-match', 'score', 'indexid'];

/** One search for each text variable. */
export function readService(parts: readonly ServicePart[]): RecordSearch[] {
  const triples = parts.flatMap(triplesOf).map(checkedTriple);
  const links = triples.filter((triple) => hasPredicate(triple, CONTAINS));
  const parameters = triples.filter((triple) => !hasPredicate(triple, CONTAINS));
  if (links.length === 0) throw serviceError("needs a triple '?text textSearch:contains [ … ]'");
  for (const configuration of [...links.map(({ object }) => object), ...parameters.map(({ subject }) => subject)]) {
    checkLinkedOnce(configuration, links);
  }

  return unique(links.map(({ subject }) => subject.value)).map((textVariable) => {
    const nodes = links
      .filter(({ subject }) => subject.value === textVariable)
      .map(({ object }) => parameters.filter(({ subject }) => subject.equals(object)))
      .map((own) => new ParameterNode('textSearch', own));
    return readRecordSearch(textVariable, nodes);
  });
}

function triplesOf(part: ServicePart): readonly TriplePattern[] {
  if (part.kind === 'triples') return part.triples;
  throw serviceError(`may hold only triples, not ${part.kind === 'group' ? 'a nested group' : part.name}`);
}

/** A bare name such as `<word>` gets its namespace. */
function checkedTriple({ subject, predicate, object }: TriplePattern): TriplePattern {
  if (predicate.termType !== 'NamedNode') throw serviceError(`needs IRIs as predicates, not ${showTerm(predicate)}`);
  if (subject.termType !== 'Variable') {
    throw serviceError(`needs variables or blank nodes as subjects, not ${showTerm(subject)}`);
  }
  const name = predicate.value.replace(NAMESPACE, '');
  if (!PARAMETERS.includes(name)) {
    const advice = didYouMean(name, PARAMETERS, (known) => `textSearch:${known}`);
    throw serviceError(`does not know ${showTerm(predicate)}; ${advice}`);
  }
  return { subject, predicate: namedNode(NAMESPACE + name), object };
}

function checkLinkedOnce(configuration: PatternTerm, links: readonly TriplePattern[]): void {
  if (configuration.termType !== 'Variable') {
    throw serviceError(`needs [ … ] or a variable after textSearch:contains, not ${showTerm(configuration)}`);
  }
  const count = links.filter(({ object }) => object.equals(configuration)).length;
  if (count === 1) return;
  throw serviceError(
    `needs one textSearch:contains for each configuration, but ${showTerm(configuration)} has ${count}`,
  );
}

function readRecordSearch(textVariable: string, nodes: readonly ParameterNode[]): RecordSearch {
  const scans = nodes.map(readScan);
  if (!scans.some(({ kind }) => kind === 'word')) {
    throw serviceError('needs a textSearch:word on the same text variable as each textSearch:entity');
  }
  const indexIds = unique(nodes.flatMap((node) => node.iri('indexid') ?? []));
  if (indexIds.length > 1) throw serviceError(`names two indexes for one text: <${indexIds[0]}> and <${indexIds[1]}>`);
  return { textVariable, scans, indexId: indexIds.at(0) };
}

function readScan(node: ParameterNode): RecordScan {
  const [word, entity] = [node.single('word'), node.single('entity')];
  const [matchVariable, scoreVariable] = [node.variable('prefix-match'), node.variable('score')];
  const isPrefix = word?.value.endsWith('*') ?? false;
  if (word && (word.termType !== 'Literal' || word.value === '')) {
    throw node.wrongValue('word', 'a literal that is not empty', word);
  }
  if (entity && isNumberOrBoolean(entity)) throw node.wrongValue('entity', 'a variable, an IRI or a text', entity);
  if (matchVariable !== undefined && !isPrefix) {
    throw serviceError("allows textSearch:prefix-match only beside a word that ends in '*'");
  }
  if (word && !entity) return { ...wordScan(word.value), matchVariable, scoreVariable };
  if (entity && !word) return { kind: 'entity', entity, scoreVariable };
  const fault = word ? 'both' : 'neither';
  throw serviceError(`needs either textSearch:word or textSearch:entity in each configuration, but one has ${fault}`);
}

function isNumberOrBoolean(term: PatternTerm): boolean {
  return term.termType === 'Literal' && (term.datatype.value === XSD.boolean || isNumericDatatype(term.datatype.value));
}

function serviceError(problem: string): QueryError {
  return new QueryError(`SERVICE textSearch: ${problem}`);
}
