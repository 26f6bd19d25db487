/**
 * What QLever adds to SPARQL's grammar, put into standard tokens. `apply-modifiers.ts` does the rest.
 *
 *     { … } TEXTLIMIT 2    { { … } FILTER(<TEXT_LIMIT>(2)) }
 *     TEXT(?t)             (STR(?t)), and as a column (STR(?t) AS ?text_t)
 *     SCORE(?t)            (?total), and as a column (?total AS ?score_t), where ?total is hidden
 */
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import { variable } from '../../../../rdf/terms.js';
import { hiddenVariable, isHiddenVariable } from '../../../../sparql/algebra/variables.js';
import type { QuerySource } from '../../../../sparql/syntax/query-source.js';
import type { SyntaxHook } from '../../../../sparql/syntax/syntax-hook.js';
import type { Token } from '../../../../sparql/syntax/tokenizer.js';
import { type QueryLevel, type TokenPlace, placesOf } from './query-levels.js';

export const TEXT_LIMIT = `${BUILT_IN_PREFIXES.ql}text-limit`;

const AFTER_TEXT_LIMIT = ['LIMIT', 'OFFSET', 'VALUES', '}', 'EOF'];

/** A token without a place. One that is only a type has that as its value too. */
type Piece = string | Pick<Token, 'type' | 'value'>;

export const qleverSyntax: SyntaxHook = {
  mayApply: (text) => /TEXTLIMIT|\b(?:TEXT|SCORE)\s*[(#]/i.test(text),
  rewriteTokens: (tokens, source) => new Rewriting(tokens, source).result(),
};

/** The variable that holds `SCORE(?name)`. */
export function totalVariableOf(name: string): string {
  return hiddenVariable(`SCORE(?${name})`);
}

/** The call for which a variable stands, if it is such a variable. */
export function scoreCallOf(name: string): string | undefined {
  const call = name.slice(hiddenVariable('').length);
  return isHiddenVariable(name) && call.startsWith('SCORE(') ? call : undefined;
}

class Rewriting {
  /** What stands in the place of each token. */
  readonly #replacements: Token[][];
  readonly #limited = new Set<QueryLevel>();
  readonly #columns = new Map<QueryLevel, Set<string>>();

  constructor(
    private readonly tokens: readonly Token[],
    private readonly source: QuerySource,
  ) {
    this.#replacements = tokens.map((token) => [token]);
  }

  result(): Token[] {
    placesOf(this.tokens).forEach((place, at) => {
      const word = this.#wordAt(at);
      if (word === 'TEXTLIMIT') this.#moveLimit(at, place);
      const isCall = ['(', 'VAR', ')'].every((type, offset) => this.tokens.at(at + 1 + offset)?.type === type);
      if (isCall && (word === 'TEXT' || word === 'SCORE')) this.#replace(at, 4, this.#call(word, at, place));
    });
    return this.#replacements.flat();
  }

  #moveLimit(at: number, { level, isOutermost }: TokenPlace): void {
    const fault = (problem: string) => this.source.error(`TEXTLIMIT ${problem}`, this.tokens[at].start);
    const [count, next] = [this.tokens[at + 1], this.tokens.at(at + 2)];
    if (level?.form === 'ASK') throw fault('cannot be used in an ASK');
    if (count.type !== 'INTEGER') throw fault('needs a whole number');
    const where = level?.groups.at(-1);
    const isLast = this.#wordAt(at + 2) === 'TEXTLIMIT' || AFTER_TEXT_LIMIT.includes(next?.type ?? '');
    if (!level || !where || !isOutermost || !isLast)
      throw fault('belongs at the end of a query, beside LIMIT and OFFSET');
    if (level.form === 'CONSTRUCT' && level.groups.length === 1) throw fault('needs CONSTRUCT { … } WHERE { … }');
    if (this.#limited.has(level)) throw fault('may be given only once');
    this.#limited.add(level);

    this.#replace(where.open, 1, ['{', '{']);
    this.#replace(where.close, 1, ['}', 'FILTER', { type: 'IRIREF', value: TEXT_LIMIT }, '(', count, ')', '}']);
    this.#replace(at, 2, []);
  }

  #call(word: 'TEXT' | 'SCORE', at: number, { level, isOutermost, clause, seesRows }: TokenPlace): Piece[] {
    const argument = this.tokens[at + 2];
    const name = typeof argument.value === 'string' ? argument.value : argument.value.value;
    const named = (text: string): Piece => ({ type: 'VAR', value: this.source.mark(variable(text), argument.start) });
    const column = `${word.toLowerCase()}_${name}`;
    const ofRow = word === 'TEXT' ? applied('FUNC_ARITY1', 'STR', [argument]) : [named(totalVariableOf(name))];
    const ofGroup = applied('FUNC_AGGREGATE', word === 'TEXT' ? 'SAMPLE' : 'SUM', ofRow);
    const value = level?.isGrouped && !seesRows ? ofGroup : ofRow;

    if (level?.form === 'SELECT' && clause === 'head' && isOutermost) {
      this.#columns.set(level, (this.#columns.get(level) ?? new Set<string>()).add(column));
      return ['(', ...value, 'AS', named(column), ')'];
    }
    const isColumn = level && clause === 'ORDER' && !seesRows && this.#columns.get(level)?.has(column);
    return ['(', ...(isColumn ? [named(column)] : value), ')'];
  }

  #wordAt(at: number): string | undefined {
    const token = this.tokens.at(at);
    return token?.type === 'INVALID' && typeof token.value === 'string' ? token.value.toUpperCase() : undefined;
  }

  #replace(at: number, count: number, pieces: readonly Piece[]): void {
    const { start, end } = this.tokens[at];
    this.#replacements.fill([], at, at + count);
    this.#replacements[at] = pieces.map((piece) => ({
      ...(typeof piece === 'string' ? { type: piece, value: piece } : piece),
      start,
      end,
    }));
  }
}

function applied(type: string, name: string, argument: readonly Piece[]): Piece[] {
  return [{ type, value: name }, '(', ...argument, ')'];
}
