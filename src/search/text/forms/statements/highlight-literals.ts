import { literal, type Literal } from '../../../../rdf/terms.js';
import type { QueryContext } from '../../../../sparql/extension.js';
import type { Analyzer } from '../../analysis/analyzer.js';
import type { MarkedStatement } from '../../text-engine.js';
import { snippetOf, type SnippetStyle } from '../snippet.js';
import type { Statement } from './find-statements.js';

/** For each statement, its literal as a snippet with the same language tag, unless nothing is marked in it. */
export async function highlightLiterals(
  statements: readonly Statement[],
  marks: readonly MarkedStatement[],
  analyzer: Analyzer,
  style: SnippetStyle,
  { terms, deadline }: QueryContext,
): Promise<(Literal | undefined)[]> {
  const positionsByLiteral = new Map(marks.map((marked) => [marked.literal, marked.positions]));
  const texts = await terms.termsOf(Uint32Array.from(statements, ({ object }) => object));
  const snippets: (Literal | undefined)[] = [];
  for (const [row, text] of texts.entries()) {
    await deadline.pause();
    const positions = positionsByLiteral.get(statements[row].object);
    if (text?.termType !== 'Literal' || !positions) snippets.push(undefined);
    else snippets.push(literal(snippetOf(text, positions, analyzer, style), text.language || undefined));
  }
  return snippets;
}
