import { type JisonParser, REDUCE, SHIFT } from './jison.js';

/**
 * The tokens that may follow the given ones. Jison's own list has all that may follow the last token anywhere in the
 * grammar, so this walks the parse table again and tries each.
 */
export function expectedTokens(parser: JisonParser, accepted: Iterable<string>): Set<string> {
  const states = [0];
  for (const token of accepted) advance(parser, states, token);
  return new Set(Object.values(parser.terminals_).filter((token) => advance(parser, [...states], token)));
}

/** Moves the stack of states past a token, and tells whether the grammar allows it. */
function advance({ table, symbols_, productions_ }: JisonParser, states: number[], token: string): boolean {
  const entryFor = (symbol: number) => table[states[states.length - 1]][symbol];
  for (;;) {
    const entry = entryFor(symbols_[token]);
    if (typeof entry !== 'object') return false;
    const [action, target] = entry;
    if (action === SHIFT) states.push(target);
    if (action !== REDUCE) return true;
    const [rule, length] = productions_[target];
    states.length -= length;
    states.push(Number(entryFor(rule)));
  }
}
