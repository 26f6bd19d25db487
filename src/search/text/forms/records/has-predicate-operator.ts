import type { PatternTerm } from '../../../../sparql/algebra/algebra.js';
import { variablesAmong } from '../../../../sparql/algebra/variables.js';
import { type Batch, BATCH_SIZE, filterBatch } from '../../../../sparql/batch.js';
import type { CustomOperator, OperatorContext, QueryContext } from '../../../../sparql/extension.js';
import type { Prefix } from '../../../../storage/rows/key-order.js';
import { RowsBuilder } from '../../../../storage/rows/rows-builder.js';
import type { Rows } from '../../../../storage/rows/rows.js';
import { GRAPH, PSOG, type QuadOrder, SPOG } from '../../../../store/quads/quad-orders.js';
import { showTerm } from '../../../arguments/pattern-terms.js';
import { sortedIds } from '../../sorted-ids.js';

const PAIR = { keyColumns: 2 };

/** `ql:has-predicate`. After the first quad of a pair in an active graph, it skips the pair's other objects. */
export class HasPredicateOperator implements CustomOperator {
  readonly label: string;
  readonly variables: readonly string[];
  readonly alwaysBound: readonly string[];
  readonly accepts: readonly string[];
  readonly readsActiveGraph = true;

  constructor(
    private readonly subject: PatternTerm,
    private readonly predicate: PatternTerm,
  ) {
    this.label = `${showTerm(subject)} ql:has-predicate ${showTerm(predicate)}`;
    this.variables = this.alwaysBound = this.accepts = variablesAmong([subject, predicate]);
  }

  async estimateRows(context: QueryContext): Promise<number> {
    const { order, prefixes } = await this.#ranges(context, new Map());
    return context.snapshot.quads.tree(order).count(prefixes[0]);
  }

  async *run(context: OperatorContext, given: Batch): AsyncGenerator<Batch> {
    const { order, prefixes } = await this.#ranges(context, given.columns);
    const sides = order === SPOG ? [this.subject, this.predicate] : [this.predicate, this.subject];
    for await (const { size, columns } of distinctPairs(order, prefixes, context)) {
      const bound = sides.flatMap((side, place) =>
        side.termType === 'Variable' ? [[side.value, columns[place]] as const] : [],
      );
      const batch = { size, columns: new Map(bound) };
      const isOneVariable = bound.length > batch.columns.size;
      yield isOneVariable ? filterBatch(batch, (row) => columns[0][row] === columns[1][row]) : batch;
    }
  }

  async #ranges({ terms }: QueryContext, given: Batch['columns']): Promise<{ order: QuadOrder; prefixes: Prefix[] }> {
    const valuesOf = async (side: PatternTerm) => {
      const ids = side.termType === 'Variable' ? given.get(side.value) : await terms.idsOf([side]);
      return ids && [...sortedIds(ids)];
    };
    const [subjects, predicates] = [await valuesOf(this.subject), await valuesOf(this.predicate)];
    if (subjects) {
      const rest = predicates?.length === 1 ? predicates : [];
      return { order: SPOG, prefixes: subjects.map((subject) => ({ ids: [subject, ...rest] })) };
    }
    return { order: PSOG, prefixes: predicates?.map((predicate) => ({ ids: [predicate] })) ?? [{ ids: [] }] };
  }
}

/** The first two columns of the quads with these prefixes. */
async function* distinctPairs(
  order: QuadOrder,
  prefixes: readonly Prefix[],
  { snapshot, activeGraphs, deadline }: OperatorContext,
): AsyncGenerator<Rows> {
  const graphs = activeGraphs.kind === 'some' ? new Set(activeGraphs.graphs) : undefined;
  const cursor = snapshot.quads.tree(order).cursor();
  let pairs = new RowsBuilder(PAIR);
  let steps = 0;
  for (const prefix of prefixes) {
    for (let pending = cursor.seek(prefix); ;) {
      if (pending) await pending;
      if (++steps % BATCH_SIZE === 0) await deadline.pause();
      if (!cursor.isAt(prefix)) break;
      const { rows, index } = cursor;
      if (graphs && !graphs.has(rows.columns[GRAPH][index])) {
        pending = cursor.next();
        continue;
      }
      pairs.pushRange(rows, index, index + 1);
      if (pairs.size === BATCH_SIZE) {
        yield pairs.build();
        pairs = new RowsBuilder(PAIR);
      }
      pending = cursor.seek({ ids: [rows.columns[0][index], rows.columns[1][index] + 1] });
    }
  }
  if (pairs.size > 0) yield pairs.build();
}
