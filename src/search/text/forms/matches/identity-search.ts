/** Answers the clauses on `uri`, `context` and `id` from the store's dictionary, so that no engine has to index them. */
import { blankNode, namedNode, type Term } from '../../../../rdf/terms.js';
import type { QueryContext } from '../../../../sparql/extension.js';
import {
  ALL_OF_LEFT,
  BOTH,
  boostMatches,
  EITHER,
  filterMatches,
  matchesOfHits,
  mergeMatches,
  noMatches,
  ONLY_LEFT,
  rankMatches,
  subjectHits,
  type Matches,
} from '../../matches.js';
import { type IdentityField, isIdentityField } from '../../query/identity-fields.js';
import { anyOf, type LeafQuery, type TextQuery, type TextQueryOf } from '../../query/text-query.js';
import { compileWordRegex, isInRange } from '../../query/word-patterns.js';
import { hasId, sortedIds } from '../../sorted-ids.js';
import type { Hits, SearchOptions, TextSearcher } from '../../text-engine.js';

/** A subject and a graph. */
const DOCUMENT_KEY_WIDTH = 2;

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
    return subjectHits(rankMatches(await this.#find(query, subjects), limit));
  }

  async #find(query: TextQuery, subjects: Subjects): Promise<Matches> {
    await this.context.deadline.pause();
    if (query.kind === 'everything' || !hasIdentityClause(query)) return this.#fromEngine(query, subjects);
    if (query.kind === 'boolean') return this.#findBoolean(query, subjects);
    if (query.kind === 'boost') return boostMatches(await this.#find(query.query, subjects), query.factor);
    return this.#findIdentity(query, subjects);
  }

  async #fromEngine(query: TextQuery, subjects: Subjects): Promise<Matches> {
    return matchesOfHits(await this.searcher.search(query, { subjects, limit: Infinity }));
  }

  /** Clauses on words go first, so that few documents are left to be named. */
  async #findBoolean({ required, optional, prohibited }: TextQueryOf<'boolean'>, subjects: Subjects): Promise<Matches> {
    const [first, ...others] = required.toSorted((a, b) => Number(hasIdentityClause(a)) - Number(hasIdentityClause(b)));
    const needsAll = required.length > 0;
    let found = needsAll ? await this.#find(first, subjects) : noMatches(DOCUMENT_KEY_WIDTH);
    const findAmongFound = (clause: TextQuery) => this.#find(clause, sortedIds(found.keys[0]));

    for (const clause of others) found = mergeMatches(found, await findAmongFound(clause), BOTH);
    for (const clause of optional) {
      if (needsAll) found = mergeMatches(found, await findAmongFound(clause), ALL_OF_LEFT);
      else found = mergeMatches(found, await this.#find(clause, subjects), EITHER);
    }
    for (const clause of prohibited) found = mergeMatches(found, await findAmongFound(clause), ONLY_LEFT);
    return found;
  }

  async #findIdentity(query: LeafQuery, subjects: Subjects): Promise<Matches> {
    const { terms } = this.context;
    let candidates = subjects;
    if (query.kind === 'word' && query.field === 'uri') {
      const term = query.word.startsWith('_:') ? blankNode(query.word.slice(2)) : namedNode(query.word);
      candidates = (await terms.idsOf([term])).filter((id) => !subjects || hasId(subjects, id));
    }
    const documents = await this.#fromEngine({ kind: 'everything' }, candidates);
    const subjectTerms = await terms.termsOf(documents.keys[0]);
    const graphTerms = await terms.termsOf(documents.keys[1]);
    const fits = testOf(query);
    const field = query.field as IdentityField;
    return filterMatches(documents, (row) => fits(identityOf(field, subjectTerms[row], graphTerms[row])));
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
  if (query.kind === 'range') return (name) => isInRange(name, query);
  return (name) => query.kind === 'word' && name === query.word;
}
