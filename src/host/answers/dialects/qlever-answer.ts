/** What QLever adds to an answer: a cap on the rows that are sent, totals, times and the execution tree. */
import { type QueryAnswer, type SolutionBatch, type Solutions, solutionsOf } from '../../../formats/results/answer.js';
import { writeQleverJson } from '../../../formats/results/write-qlever-json.js';
import type { QueryResult } from '../../../repository/results/query-result.js';
import type { PlanBranch, PlanNode } from '../../../sparql/explain/explanation.js';
import { type PlanTree, planTree } from './plan-tree.js';

const MOST_CHARACTERS_ECHOED = 5000;

export function echoOf(query: string): string {
  return query.slice(0, MOST_CHARACTERS_ECHOED);
}

/** Reads all rows, to count them, but hands on only the first. */
export class CountedRows {
  total = 0;
  sent = 0;
  readonly solutions: Solutions;

  constructor(answer: QueryAnswer, send = Infinity) {
    const all = solutionsOf(answer);
    this.solutions = { ...all, batches: this.#firstRows(all.batches, send) };
  }

  async *#firstRows(batches: Solutions['batches'], send: number): AsyncGenerator<SolutionBatch> {
    for await (const batch of batches) {
      const size = Math.min(batch.size, send - this.sent);
      this.total += batch.size;
      this.sent += size;
      if (size > 0) yield { ...batch, size };
    }
  }
}

/** @param elapsedMs Since the request began. */
export function qleverDocument(
  result: QueryResult,
  { text, send, elapsedMs }: { readonly text: string; readonly send?: number; readonly elapsedMs: () => number },
): AsyncIterable<string> {
  const rows = new CountedRows(result.answer, send);
  const textVariables = new Set(result.explanation()?.plans.flatMap(textVariablesIn));
  const tail = () => {
    const { plans = [], planningMs = 0, runningMs = 0 } = result.explanation() ?? {};
    return {
      warnings: result.warnings,
      resultSizeExported: rows.sent,
      resultSizeTotal: rows.total,
      resultsize: rows.total,
      time: { total: `${elapsedMs()}ms`, computeResult: `${Math.floor(runningMs)}ms` },
      runtimeInformation: {
        meta: { time_query_planning: Math.round(planningMs) },
        query_execution_tree: executionNode(planTree(plans.at(0))),
      },
    };
  };
  return writeQleverJson(rows.solutions, { head: { query: echoOf(text), status: 'OK' }, tail, textVariables });
}

function textVariablesIn({ steps }: PlanBranch): string[] {
  return steps.flatMap(({ texts = [], children }) => [
    ...texts.map((name) => name.slice(1)),
    ...children.flatMap(textVariablesIn),
  ]);
}

/** A plan keeps no costs or multiplicities, so estimated rows stand for the costs. */
function executionNode(tree: PlanTree): object {
  const { description, estimatedRows, measured, columns, children } = tree;
  const [totalMs, ownMs] = [Math.round(tree.totalMs), Math.round(measured?.ownMs ?? 0)];
  return {
    description,
    result_rows: measured?.rows ?? estimatedRows,
    result_cols: columns.length,
    column_names: columns,
    total_time: totalMs,
    operation_time: ownMs,
    original_total_time: totalMs,
    original_operation_time: ownMs,
    cache_status: 'computed',
    details: measured ? { runs: measured.runs } : {},
    estimated_total_cost: totalEstimate(tree),
    estimated_operation_cost: estimatedRows,
    estimated_column_multiplicities: columns.map(() => 1),
    estimated_size: estimatedRows,
    status: statusOf(measured),
    children: children.map(executionNode),
  };
}

function totalEstimate({ estimatedRows, children }: PlanTree): number {
  return children.reduce((sum, child) => sum + totalEstimate(child), estimatedRows);
}

function statusOf(measured: PlanNode['measured']): string {
  if (measured?.runs === 0) return 'optimized out';
  return `lazily materialized ${measured?.isComplete === false ? 'in progress' : 'completed'}`;
}
