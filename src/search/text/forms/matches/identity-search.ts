/** Answers the clauses on `uri`, `context` and `id` from the store's dictionary, so that no engine has to index them. */
import { blankNode, namedNode, type Term } from '../../../../rdf/terms.js';
import { compareCodePoints } from '../../../../rdf/xsd/compare-code-points.js';
import type { QueryContext } from '../../../../sparql/extension.js';
import { type IdentityField, isIdentityField } from '../../query/identity-fields.js';
import { anyOf, type LeafQuery, type RangeEnd, type TextQuery, type TextQueryOf } from '../../query/text-query.js';
import { compileWordRegex } from '../../query/word-patterns.js';
import { hasId, sortedIds } from '../../sorted-ids.js';
import type { Hits, SearchOptions, TextSearcher } from '../../text-engine.js';

interface Hit {
  readonly subject: number;
  readonly graph: number;
  readonly score: number;
}

/** By subject and graph. */
type Found = Map<string, Hit>;
type Subjects = SearchOptions['subjects'];

export function hasIdentityClause(query: TextQuery): boolean {
  if (query.kind === 'boost') return hasIdentityClause(query.query);
  if (query.kind !== 'boolean') return 'field' in query && isIdentityField(query.field);
  return [query.required, query.optional, query.prohibited].some((clauses) => clauses.some(hasIdentityClause));
}

/** The clauses that an engine can mark or estimate: the sought ones that are about words. */
export function wordClauses(query: TextQuery): TextQuery {
  if (!hasIdentityClause(query)) return query;
  if (query.kind === 'boost') return wordClauses(query.query);
  return anyOf(query.kind === 'boolean' ? [...query.required, ...query.optional].map(wordClauses) : []);
}

export class IdentitySearch {
  constructor(
    private readonly searcher: TextSearcher,
    private readonly context: QueryContext,
  ) {}

  async search(query: TextQuery, { subjects, limit }: SearchOptions): Promise<Hits> {
    const hits = [...(await this.#find(query, subjects)).values()];
    const best = hits.sort((left, right) => right.score - left.score).slice(0, limit);
    return {
      size: best.length,
      subjects: Uint32Array.from(best, ({ subject }) => subject),
      graphs: Uint32Array.from(best, ({ graph }) => graph),
      scores: Float64Array.from(best, ({ score }) => score),
    };
  }

  async #find(query: TextQuery, subjects: Subjects): Promise<Found> {
    await this.context.deadline.pause();
    if (query.kind === 'everything' || !hasIdentityClause(query)) return this.#fromEngine(query, subjects);
    if (query.kind === 'boolean') return this.#findBoolean(query, subjects);
    if (query.kind !== 'boost') return this.#findIdentity(query, subjects);
    const found = await this.#find(query.query, subjects);
    return new Map([...found].map(([key, hit]) => [key, { ...hit, score: hit.score * query.factor }]));
  }

  async #fromEngine(query: TextQuery, subjects: Subjects): Promise<Found> {
    const hits = await this.searcher.search(query, { subjects, limit: Infinity });
    const found: Found = new Map();
    for (let row = 0; row < hits.size; row++) {
      const [subject, graph] = [hits.subjects[row], hits.graphs[row]];
      found.set(`${subject} ${graph}`, { subject, graph, score: hits.scores[row] });
    }
    return found;
  }

  /** Clauses on words go first, so that few documents are left to be named. */
  async #findBoolean({ required, optional, prohibited }: TextQueryOf<'boolean'>, subjects: Subjects): Promise<Found> {
    const [first, ...others] = [...required].sort(
      (a, b) => Number(hasIdentityClause(a)) - Number(hasIdentityClause(b)),
    );
    const needsAll = required.length > 0;
    const found = needsAll ? await this.#find(first, subjects) : new Map<string, Hit>();
    const findAmongFound = (clause: TextQuery) =>
      this.#find(clause, sortedIds(Uint32Array.from(found.values(), ({ subject }) => subject)));

    for (const clause of others) {
      const more = await findAmongFound(clause);
      for (const key of found.keys()) if (!more.has(key)) found.delete(key);
      addScores(found, more, false);
    }
    for (const clause of optional) {
      addScores(found, await (needsAll ? findAmongFound(clause) : this.#find(clause, subjects)), !needsAll);
    }
    for (const clause of prohibited) {
      for (const key of (await findAmongFound(clause)).keys()) found.delete(key);
    }
    return found;
  }

  async #findIdentity(query: LeafQuery, subjects: Subjects): Promise<Found> {
    const { terms } = this.context;
    let candidates = subjects;
    if (query.kind === 'word' && query.field === 'uri') {
      const term = query.word.startsWith('_:') ? blankNode(query.word.slice(2)) : namedNode(query.word);
      candidates = (await terms.idsOf([term])).filter((id) => !subjects || hasId(subjects, id));
    }
    const documents = [...(await this.#fromEngine({ kind: 'everything' }, candidates))];
    const subjectTerms = await terms.termsOf(Uint32Array.from(documents, ([, { subject }]) => subject));
    const graphTerms = await terms.termsOf(Uint32Array.from(documents, ([, { graph }]) => graph));
    const fits = testOf(query);
    const field = query.field as IdentityField;
    return new Map(documents.filter((_, row) => fits(identityOf(field, subjectTerms[row], graphTerms[row]))));
  }
}

function addScores(found: Found, more: Found, addsDocuments: boolean): void {
  for (const [key, hit] of more) {
    const known = found.get(key);
    if (known || addsDocuments) found.set(key, { ...hit, score: hit.score + (known?.score ?? 0) });
  }
}

function identityOf(field: IdentityField, subject: Term | undefined, graph: Term | undefined): string {
  const nameOf = (term?: Term) => (term?.termType === 'BlankNode' ? `_:${term.value}` : (term?.value ?? 'null'));
  return field === 'id' ? `${nameOf(subject)}|${nameOf(graph)}` : nameOf(field === 'uri' ? subject : graph);
}

/** The parser makes no phrase or fuzzy clause for these fields. */
function testOf(query: LeafQuery): (name: string) => boolean {
  if (query.kind === 'prefix') return (name) => name.startsWith(query.prefix);
  if (query.kind === 'regex') return compileWordRegex(query.source);
  if (query.kind !== 'range') return (name) => query.kind === 'word' && name === query.word;
  const isWithin = (name: string, end: RangeEnd | undefined, side: number) =>
    !end || (name === end.word ? end.inclusive : side * compareCodePoints(name, end.word) > 0);
  return (name) => isWithin(name, query.lower, 1) && isWithin(name, query.upper, -1);
}
