import type { Transaction } from '../../store/write/transaction.js';
import type { Update, UpdateOperation } from '../algebra/algebra.js';
import type { EvaluationOptions } from '../evaluation.js';
import { changeData } from './data-changes.js';
import { clearGraphs, createGraph, transferGraph } from './graph-management.js';
import { loadDocument } from './load-document.js';
import { modify } from './modify.js';

/** Runs the operations in order, each seeing what the ones before it did. If one throws, discard the transaction. */
export async function executeUpdate(
  update: Update,
  transaction: Transaction,
  options: EvaluationOptions = {},
): Promise<void> {
  const settings = { deadline: transaction.deadline, ...options, baseIri: update.baseIri ?? options.baseIri };
  for (const operation of update.operations) await execute(operation, transaction, settings);
}

function execute(operation: UpdateOperation, transaction: Transaction, options: EvaluationOptions): Promise<void> {
  switch (operation.kind) {
    case 'insertData':
    case 'deleteData':
      return changeData(operation, transaction);
    case 'modify':
      return modify(operation, transaction, options);
    case 'clear':
    case 'drop':
      return clearGraphs(operation.target, transaction);
    case 'create':
      return createGraph(operation, transaction);
    case 'add':
    case 'copy':
    case 'move':
      return transferGraph(operation, transaction);
    case 'load':
      return loadDocument(operation, transaction, options);
    default:
      return operation satisfies never;
  }
}
