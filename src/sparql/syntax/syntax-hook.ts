import type { QuerySource } from './query-source.js';
import { allTokens, type Token } from './tokenizer.js';

/** Lets an extension add to the grammar, by putting standard tokens in the place of its own. */
export interface SyntaxHook {
  /** A quick test. Most texts then need not be held as tokens. */
  mayApply(text: string): boolean;
  /** A word that SPARQL lacks is an `INVALID` token. The last token is `EOF`. Faults are thrown as `source.error`. */
  rewriteTokens(tokens: readonly Token[], source: QuerySource): readonly Token[];
}

/** Nothing if no hook applies. */
export function rewrittenTokens(source: QuerySource, hooks: readonly SyntaxHook[]): readonly Token[] | undefined {
  const applying = hooks.filter((hook) => hook.mayApply(source.text));
  if (applying.length === 0) return undefined;
  const written = allTokens(source);
  return applying.reduce<readonly Token[]>((tokens, hook) => hook.rewriteTokens(tokens, source), written);
}
