/** `(?text "regex") <http://qanswer.eu/function/split> ?part`: one solution for each part, as Java's `split` cuts them. */
import { QueryError } from '../../base/errors.js';
import { literal, type Term } from '../../rdf/terms.js';
import type { Pattern, PatternOf, PatternTerm, TriplePattern } from '../../sparql/algebra/algebra.js';
import { joinOf } from '../../sparql/algebra/build.js';
import { unique, variablesAmong } from '../../sparql/algebra/variables.js';
import { type Batch, BATCH_SIZE, columnOf, filterBatch, gatherBatch, withColumn } from '../../sparql/batch.js';
import type { CustomOperator, OperatorContext } from '../../sparql/extension.js';
import { NO_SOLUTION } from '../../sparql/functions/evaluator.js';
import { regexOf } from '../../sparql/functions/regex-functions.js';
import { NO_TERM } from '../../store/terms/dictionary.js';
import { ArgumentLists } from '../arguments/argument-lists.js';
import { hasPredicate, showTerm } from '../arguments/pattern-terms.js';
import { QANSWER_NAMESPACE } from './functions.js';

const SPLIT = `${QANSWER_NAMESPACE}split`;
const USUAL_PARTS = 4;

export function isSplit(triple: TriplePattern): boolean {
  return hasPredicate(triple, SPLIT);
}

export function claimSplits(bgp: PatternOf<'bgp'>): Pattern {
  const lists = new ArgumentLists('split', bgp.triples);
  const splits = bgp.triples.filter(isSplit).map(({ subject, object }): Pattern => {
    const args = lists.items(subject);
    const results = lists.items(object) ?? [object];
    if (args?.length !== 2 || results.length !== 1) {
      throw new QueryError(`split is written (?text "regex") <${SPLIT}> ?part`);
    }
    return { kind: 'custom', operator: new SplitOperator(args[0], args[1], results[0]) };
  });
  if (splits.length === 0) return bgp;
  const triples = bgp.triples.filter((triple) => !isSplit(triple) && !lists.used.has(triple));
  return joinOf([{ kind: 'bgp', triples }, ...splits]);
}

class SplitOperator implements CustomOperator {
  readonly label: string;
  readonly needs: readonly string[];
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly treatsRowsApart = true;
  readonly readsOnly = [];

  constructor(
    private readonly text: PatternTerm,
    private readonly separator: PatternTerm,
    private readonly part: PatternTerm,
  ) {
    this.label = `split ${showTerm(text)} at ${showTerm(separator)}`;
    this.needs = variablesAmong([text, separator]);
    this.variables = this.alwaysBound = unique([...this.needs, ...variablesAmong([part])]);
  }

  estimateRows(): number {
    return USUAL_PARTS;
  }

  async *run(context: OperatorContext, given: Batch): AsyncGenerator<Batch> {
    const { terms, deadline, warn } = context;
    const idsOf = async (term: PatternTerm) =>
      term.termType === 'Variable'
        ? columnOf(given, term.value)
        : new Uint32Array(given.size).fill(await terms.idOf(term));
    const texts = await terms.termsOf(await idsOf(this.text));
    const separators = await terms.termsOf(await idsOf(this.separator));
    const wanted = await idsOf(this.part);

    let separator: Term | undefined;
    const regexInUse = regexOf(() => separator, undefined, { checkDeadline: () => deadline.check(), warn });
    for (const [row, text] of texts.entries()) {
      separator = asPlainText(separators[row]);
      const parts = text?.termType === 'Literal' ? (regexInUse(NO_SOLUTION)?.split(text.value) ?? []) : [];
      while (text?.value !== '' && parts.at(-1) === '') parts.pop();
      for (let start = 0; start < parts.length; start += BATCH_SIZE) {
        const ids = await terms.idsOf(parts.slice(start, start + BATCH_SIZE).map((part) => literal(part)));
        const copies = gatherBatch(given, new Uint32Array(ids.length).fill(row));
        const solutions = this.part.termType === 'Variable' ? withColumn(copies, this.part.value, ids) : copies;
        yield filterBatch(solutions, (position) => wanted[row] === NO_TERM || wanted[row] === ids[position]);
      }
      await deadline.pause();
    }
  }
}

/** Any literal will do as a separator, whatever its language or datatype. */
function asPlainText(term: Term | undefined): Term | undefined {
  return term?.termType === 'Literal' ? literal(term.value) : undefined;
}
