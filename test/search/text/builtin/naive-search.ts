/** Search by the definitions, with no index: what the built-in engine is compared with. */
import { wordsOf } from '../../../../src/search/text/analysis/analyzer.js';
import { standardAnalyzer } from '../../../../src/search/text/analysis/standard-analyzer.js';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export const documentName = ({ subject, graph }) => `${subject.value} ${graph.value}`;

export const statementName = (quad) =>
  `${documentName(quad)} ${quad.predicate.value} ${quad.object.value}@${quad.object.language}`;

/** The score of each matching document, by its name. Quads with the same name are one document. */
export function naiveSearch(quads, query, nameOf = documentName) {
  const documents = new Map();
  for (const quad of quads) {
    const value = { field: quad.predicate.value, words: wordsOf(standardAnalyzer, quad.object.value) };
    documents.set(nameOf(quad), [...(documents.get(nameOf(quad)) ?? []), value]);
  }
  const all = [...documents.values()];
  const scores = [...documents].map(([name, document]) => [name, score(query, document, all)]);
  return new Map(scores.filter(([, found]) => found !== undefined));
}

function score(query, document, all) {
  const scoresOf = (clauses) => clauses.map((clause) => score(clause, document, all));
  const matching = (clauses) => scoresOf(clauses).filter((found) => found !== undefined);
  switch (query.kind) {
    case 'everything':
      return 1;
    case 'boost':
      return matching([query.query]).map((found) => found * query.factor)[0];
    case 'boolean': {
      const found = matching([...query.required, ...query.optional]);
      const isBarred = scoresOf(query.required).includes(undefined) || matching(query.prohibited).length > 0;
      return isBarred || found.length === 0 ? undefined : sum(found);
    }
    default:
      return scoreLeaf(query, document, all);
  }
}

function scoreLeaf(query, document, all) {
  const valuesOf = (values) => values.filter(({ field }) => (query.field ?? field) === field).map(({ words }) => words);
  const fields = all
    .map(valuesOf)
    .filter((values) => values.length > 0)
    .map((values) => values.flat());
  const own = valuesOf(document).flat();
  const count = (word) => own.filter((other) => other === word).length;
  const rarity = (word) => {
    const having = fields.filter((words) => words.includes(word)).length;
    return Math.log(1 + (fields.length - having + 0.5) / (having + 0.5));
  };
  const bm25 = (weight, frequency) => {
    const relativeLength = own.length / (fields.flat().length / fields.length);
    return frequency === 0 ? undefined : (weight * frequency) / (frequency + 1.2 * (0.25 + 0.75 * relativeLength));
  };

  switch (query.kind) {
    case 'word':
      return bm25(rarity(query.word), count(query.word));
    case 'phrase': {
      const occurrences = valuesOf(document).flatMap((words) => placements(query.words, words));
      const frequency = occurrences.filter((positions) => movesOf(positions) <= query.slop).length;
      return bm25(sum(query.words.map(rarity)), frequency);
    }
    case 'fuzzy': {
      const close = [...new Set(fields.flat())].filter((word) => edits(query.word, word) <= query.edits);
      const weight = Math.min(...close.map(rarity));
      const closeness = (word) => Math.max(0, 1 - edits(query.word, word) / Math.min(word.length, query.word.length));
      const found = close.filter(count).map((word) => bm25(weight * closeness(word), count(word)));
      return found.length === 0 ? undefined : sum(found);
    }
    default:
      return own.some((word) => fitsPattern(query, word)) ? 1 : undefined;
  }
}

function fitsPattern({ kind, prefix, source, lower, upper }, word) {
  if (kind === 'prefix') return word.startsWith(prefix);
  if (kind === 'regex') return new RegExp(`^(?:${source})$`).test(word);
  const isAbove = !lower || word > lower.word || (lower.inclusive && word === lower.word);
  return isAbove && (!upper || word < upper.word || (upper.inclusive && word === upper.word));
}

/** Every way to give each word of the phrase a position of its own. */
function placements(phrase, words, chosen = []) {
  if (chosen.length === phrase.length) return [chosen];
  return [...words.keys()]
    .filter((position) => words[position] === phrase[chosen.length] && !chosen.includes(position))
    .flatMap((position) => placements(phrase, words, [...chosen, position]));
}

function movesOf(positions) {
  const starts = positions.map((position, place) => position - place);
  return Math.max(...starts) - Math.min(...starts);
}

function edits(left, right) {
  if (left === '' || right === '') return left.length + right.length;
  if (left[0] === right[0]) return edits(left.slice(1), right.slice(1));
  const costs = [edits(left.slice(1), right), edits(left, right.slice(1)), edits(left.slice(1), right.slice(1))];
  if (left[0] === right[1] && left[1] === right[0]) costs.push(edits(left.slice(2), right.slice(2)));
  return 1 + Math.min(...costs);
}
