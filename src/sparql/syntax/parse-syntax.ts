/** sparqljs's grammar, run with our tokenizer and with our repairs in place of its faulty actions. */
import { QueryError } from '../../base/errors.js';
import type { Bindings, ParseOptions } from '../algebra/algebra.js';
import { DataBlockReader } from './data-block.js';
import { readSource } from './escapes.js';
import { refuseUnknownParameters, withParameterInlined } from './inline-parameters.js';
import { createJisonParser, type JisonAction, type JisonParser, type Span } from './jison.js';
import { Prologue } from './prologue.js';
import type { QuerySource } from './query-source.js';
import { CLAUSE_REPAIRS } from './repairs/clause-repairs.js';
import type { Reduction, Repairs } from './repairs/repair.js';
import { TERM_REPAIRS } from './repairs/term-repairs.js';
import { TRIPLE_REPAIRS } from './repairs/triple-repairs.js';
import { syntaxError } from './syntax-error.js';
import { rewrittenTokens } from './syntax-hook.js';
import type { QuadSyntax, QuerySyntax, UpdateSyntax } from './syntax-tree.js';
import { allTokens, type Token, Tokenizer } from './tokenizer.js';

/** In characters. sparqljs reads a shorter one alone. */
const LONG_UPDATE = 1000;
const TOKENS_BETWEEN_CHECKS = 256;

export interface ParsedSyntax {
  readonly tree: QuerySyntax | UpdateSyntax;
  readonly source: QuerySource;
  readonly prologue: Prologue;
  /** Whether the tree holds the value of a parameter, and so serves no other. */
  readonly hasInlinedValues?: boolean;
}

/** The state of one parse. */
interface Reading {
  readonly source: QuerySource;
  readonly prologue: Prologue;
  readonly tokenizer: Pick<Tokenizer, 'next'>;
  /** All tokens, if a syntax hook has had them. */
  readonly rewritten?: readonly Token[];
  /** The last that the parser has asked for. */
  token: Token;
  counter: number;
  tokensRead: number;
  readonly checkDeadline?: () => void;
  readonly bindings?: Bindings;
  /** The quads at the start of the open data block, which sparqljs does not see. */
  readAhead: QuadSyntax[];
}

/** Asks for another parse, of these tokens. */
class Retry extends Error {
  constructor(readonly tokens: readonly Token[]) {
    super();
  }
}

/** Parsing is synchronous, so one parser serves every call. */
const parser = repairedParser();
let reading: Reading | undefined;

export function parseSyntax(text: string, options: ParseOptions): ParsedSyntax {
  try {
    return parseSource(readSource(text, options.file, options.limits), options);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    // A regular expression runs out of stack on a token with millions of escapes.
    throw new QueryError('a string, name or list is too long to read', { cause, place: { file: options.file } });
  }
}

function parseSource(source: QuerySource, options: ParseOptions): ParsedSyntax {
  const rewritten = options.strict ? undefined : rewrittenTokens(source, options.syntax ?? []);
  if (!options.bindings) return parseTokens(source, rewritten, options);

  const written = rewritten ?? allTokens(source, options.strict);
  refuseUnknownParameters(written, options.bindings, source);
  for (let tokens = written; ; options.checkDeadline?.()) {
    try {
      return { ...parseTokens(source, tokens, options), hasInlinedValues: tokens !== written };
    } catch (error) {
      if (!(error instanceof Retry)) throw error;
      tokens = error.tokens;
    }
  }
}

function parseTokens(
  source: QuerySource,
  rewritten: readonly Token[] | undefined,
  options: ParseOptions,
): ParsedSyntax {
  const prologue = new Prologue(source, options);
  const tokenizer = rewritten ? replay(rewritten) : new Tokenizer(source, options.strict);
  reading = {
    source,
    prologue,
    tokenizer,
    rewritten,
    token: { type: 'EOF', value: '', start: 0, end: 0 },
    counter: 0,
    tokensRead: 0,
    checkDeadline: options.checkDeadline,
    bindings: options.bindings,
    readAhead: [],
  };
  try {
    return { tree: parser.parse() as QuerySyntax | UpdateSyntax, source, prologue };
  } finally {
    reading = undefined;
  }
}

function replay(tokens: readonly Token[]): Reading['tokenizer'] {
  let next = 0;
  return { next: () => tokens[Math.min(next++, tokens.length - 1)] };
}

function nextToken(state: Reading): Token {
  const { tokenizer, source, prologue, token: previous } = state;
  state.token = tokenizer.next();
  if (++state.tokensRead % TOKENS_BETWEEN_CHECKS === 0) state.checkDeadline?.();
  const opensData = state.token.type === '{' && (previous.type === 'INSERTDATA' || previous.type === 'DELETEDATA');
  if (opensData && source.text.length >= LONG_UPDATE && tokenizer instanceof Tokenizer) {
    state.readAhead = new DataBlockReader(tokenizer, source, prologue, state.checkDeadline).read();
  }
  return state.token;
}

function currentReading(): Reading {
  if (!reading) throw new Error('sparqljs was called outside parseSyntax');
  return reading;
}

function repairedParser(): JisonParser {
  const jison = createJisonParser();
  jison.lexer = {
    yylloc: { first_line: 0, last_line: 0, first_column: 0, last_column: 0 },
    setInput() {},
    lex() {
      const token = nextToken(currentReading());
      this.yytext = token.value;
      this.yylloc = { first_line: 0, last_line: 0, first_column: token.start, last_column: token.end };
      return token.type;
    },
  };
  jison.yy.parseError = () => {
    const { source, token, rewritten, bindings } = currentReading();
    const inlined = rewritten && bindings && withParameterInlined(rewritten, token, bindings, source);
    if (inlined) throw new Retry(inlined);
    throw syntaxError(jison, source, token, rewritten?.slice(0, rewritten.indexOf(token)));
  };
  jison.performAction = withRepairs(jison, { ...TERM_REPAIRS, ...TRIPLE_REPAIRS, ...CLAUSE_REPAIRS });
  return jison;
}

function withRepairs({ performAction, productions_, symbols_ }: JisonParser, repairs: Repairs): JisonAction {
  const repairsByRule = new Map(Object.entries(repairs).map(([rule, repair]) => [symbols_[rule], repair]));
  const repairsByProduction = productions_.map((production) => repairsByRule.get(production[0]));

  return function (text, length, line, shared, production, values, spans) {
    const repair = repairsByProduction[production];
    if (!repair) return performAction.call(this, text, length, line, shared, production, values, spans);

    const [rule, partCount] = productions_[production];
    const reduction = new RuleReduction(currentReading(), spans, partCount, () => {
      performAction.call(this, text, length, line, shared, production, values, spans);
      return this.$ as object;
    });
    this.$ = repair(values.slice(values.length - partCount) as never, reduction);
    return rule === symbols_.QueryOrUpdate ? this.$ : undefined;
  };
}

class RuleReduction implements Reduction {
  readonly source: QuerySource;
  readonly prologue: Prologue;

  constructor(
    private readonly reading: Reading,
    private readonly spans: readonly Span[],
    private readonly partCount: number,
    readonly original: () => object,
  ) {
    this.source = reading.source;
    this.prologue = reading.prologue;
  }

  startOf(part: number): number {
    return this.spans[this.spans.length - this.partCount + part].first_column;
  }

  endOf(part: number): number {
    return this.spans[this.spans.length - this.partCount + part].last_column;
  }

  takeReadAhead(): QuadSyntax[] {
    const { readAhead } = this.reading;
    this.reading.readAhead = [];
    return readAhead;
  }

  nextNumber(): number {
    return this.reading.counter++;
  }
}
