import type { Term } from '../../rdf/terms.js';
import { type Batch, columnOf, filterBatch } from '../batch.js';
import type { QueryTerms } from '../query-terms.js';
import type { ServiceAnswer } from './service-client.js';
import { isSendable, withValues } from './values-clause.js';

const ROWS_PER_REQUEST = 250;
/** With more known rows than this, one request for everything is taken to be cheaper. */
export const MOST_ROWS_SENT = 5000;

/** What has been fetched by sending values of one set of variables. */
interface Parts {
  readonly sentKeys: Set<string>;
  readonly answers: ServiceAnswer[];
}

/** The solutions of one SERVICE's pattern at one endpoint, fetched as far as they are needed. */
export class RemotePattern {
  readonly #partsByVariables = new Map<string, Parts>();
  #whole: ServiceAnswer | undefined;

  constructor(
    private readonly query: string,
    private readonly select: (query: string) => Promise<ServiceAnswer>,
    private readonly terms: QueryTerms,
  ) {}

  /** At least the solutions that fit a row of `known`, whose rows are distinct and whose variables the pattern always binds. */
  async solutionsFor(known: Batch): Promise<Batch[]> {
    const parts = this.#whole || known.columns.size === 0 ? undefined : await this.#fetchParts(known);
    const answers = parts ?? [(this.#whole ??= await this.select(this.query))];
    return answers.map(({ solutions }) => solutions);
  }

  /** Nothing if only the whole answer will do. */
  async #fetchParts(known: Batch): Promise<ServiceAnswer[] | undefined> {
    const variables = [...known.columns.keys()];
    const { sentKeys, answers } = this.#partsFor(variables);
    const keyOf = keyReader(known, variables);
    const unsent = filterBatch(known, (row) => !sentKeys.has(keyOf(row)));
    if (sentKeys.size + unsent.size > MOST_ROWS_SENT) return undefined;

    // A local blank node equals nothing that an endpoint can answer.
    const rows = (await this.#rowsOf(unsent, variables)).filter(({ terms }) => !terms.some(isBlankNode));
    if (!rows.every(({ terms }) => terms.every(isSendable))) return undefined;
    // No solution can fit, but whether the endpoint fails still decides the result.
    if (rows.length === 0 && answers.length === 0) await this.select(`${this.query}\nLIMIT 0`);

    for (let start = 0; start < rows.length; start += ROWS_PER_REQUEST) {
      const sent = rows.slice(start, start + ROWS_PER_REQUEST);
      const answer = await this.#fetchPart(variables, sent);
      // Two answers cannot tell that they speak of the same blank node.
      if (answer.hasBlankNodes && answers.some((earlier) => earlier.hasBlankNodes)) return undefined;
      answers.push(answer);
      for (const { key } of sent) sentKeys.add(key);
    }
    return answers;
  }

  /** Keeps only what was asked for, so that parts never overlap, even if the endpoint matches by value. */
  async #fetchPart(variables: readonly string[], rows: readonly KnownRow[]): Promise<ServiceAnswer> {
    const values = rows.map(({ terms }) => terms);
    const { solutions, hasBlankNodes } = await this.select(withValues(this.query, variables, values));
    const asked = new Set(rows.map(({ key }) => key));
    const keyOf = keyReader(solutions, variables);
    return { solutions: filterBatch(solutions, (row) => asked.has(keyOf(row))), hasBlankNodes };
  }

  #partsFor(variables: readonly string[]): Parts {
    const parts = this.#partsByVariables.get(variables.join()) ?? { sentKeys: new Set<string>(), answers: [] };
    this.#partsByVariables.set(variables.join(), parts);
    return parts;
  }

  async #rowsOf(batch: Batch, variables: readonly string[]): Promise<KnownRow[]> {
    const columns = await Promise.all(variables.map((name) => this.terms.termsOf(columnOf(batch, name))));
    const keyOf = keyReader(batch, variables);
    return Array.from({ length: batch.size }, (_, row) => ({
      key: keyOf(row),
      terms: columns.flatMap((column) => column[row] ?? []),
    }));
  }
}

interface KnownRow {
  readonly key: string;
  readonly terms: readonly Term[];
}

function keyReader(batch: Batch, variables: readonly string[]): (row: number) => string {
  const columns = variables.map((name) => columnOf(batch, name));
  return (row) => columns.map((column) => column[row]).join();
}

function isBlankNode(term: Term): boolean {
  return term.termType === 'BlankNode';
}
