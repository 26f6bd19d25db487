/** The snippets and properties of the documents that a search has found. */
import { literal, namedNode, type Term } from '../../../../rdf/terms.js';
import type { QueryContext } from '../../../../sparql/extension.js';
import type { MarkedStatement } from '../../text-engine.js';
import type { TextSettings } from '../../text-settings.js';
import { snippetOf, type SnippetStyle } from '../snippet.js';
import type { Solution } from '../solutions.js';
import type { SubQuery } from './read-search.js';

interface Highlight {
  readonly field: string;
  /** Only if some sub-query asks for snippets. */
  readonly snippet?: Term;
}

export function wantsHighlights({ propertyVariable, snippetVariable }: SubQuery): boolean {
  return propertyVariable !== undefined || snippetVariable !== undefined;
}

export class Highlights {
  readonly #byDocument = new Map<string, Highlight[]>();

  constructor(
    private readonly queries: readonly SubQuery[],
    private readonly settings: TextSettings,
    private readonly style: SnippetStyle,
  ) {}

  async add(statements: readonly MarkedStatement[], { terms, deadline }: QueryContext): Promise<void> {
    const needsSnippets = this.queries.some(({ snippetVariable }) => snippetVariable !== undefined);
    const predicates = await terms.termsOf(new Uint32Array(statements.map(({ predicate }) => predicate)));
    const texts = needsSnippets ? await terms.termsOf(new Uint32Array(statements.map((marked) => marked.literal))) : [];

    for (const [row, { subject, graph, positions }] of statements.entries()) {
      const pending = deadline.pause();
      if (pending) await pending;
      const [predicate, text] = [predicates[row]?.value ?? '', texts.at(row)];
      const highlights = this.#byDocument.get(`${subject} ${graph}`) ?? [];
      this.#byDocument.set(`${subject} ${graph}`, highlights);
      highlights.push({
        field: this.settings.fieldOfPredicate.get(predicate) ?? predicate,
        snippet:
          text?.termType === 'Literal'
            ? literal(snippetOf(text, positions, this.settings.analyzer, this.style))
            : undefined,
      });
    }
  }

  /** For each sub-query that wants highlights, the ways to bind its variables. With none, they stay unbound. */
  choices(subject: number, graph: number): Solution[][] {
    const highlights = this.#byDocument.get(`${subject} ${graph}`) ?? [];
    return this.queries.filter(wantsHighlights).map((query) => {
      const own = highlights.filter(({ field }) => query.field === undefined || query.field === field);
      if (own.length === 0) return [[]];
      return own.map(({ field, snippet }) => [
        [query.propertyVariable, namedNode(field)],
        [query.snippetVariable, snippet],
      ]);
    });
  }
}
