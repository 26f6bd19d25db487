/** INSERT DATA and DELETE DATA (SPARQL 1.1 Update §3.1.1 and §3.1.2). */
import type { DataChange } from '../../store/write/joint-change.js';
import { QuadBuffer } from '../../store/write/quad-buffer.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { Update, UpdateOperation } from '../algebra/algebra.js';
import { groundQuads } from '../answers/template.js';

type DataOperation = Extract<UpdateOperation, { kind: 'insertData' | 'deleteData' }>;

const CHANGE_KINDS = { insertData: 'insert', deleteData: 'remove' } as const;
const QUADS_BETWEEN_PAUSES = 4096;

export async function changeData(operation: DataOperation, transaction: Transaction): Promise<void> {
  const buffer = new QuadBuffer();
  for (const quad of groundQuads(operation.quads)) {
    buffer.add(quad);
    if (buffer.size % QUADS_BETWEEN_PAUSES === 0) await transaction.deadline.pause();
  }
  await transaction.changeBuffered({ [CHANGE_KINDS[operation.kind]]: buffer });
}

/** Nothing if the update does anything else. */
export function dataChangesOf({ operations }: Update): DataChange[] | undefined {
  return operations.every(isDataOperation) ? operations.map(changeOf) : undefined;
}

function isDataOperation(operation: UpdateOperation): operation is DataOperation {
  return operation.kind === 'insertData' || operation.kind === 'deleteData';
}

function changeOf({ kind, quads }: DataOperation): DataChange {
  return { kind: CHANGE_KINDS[kind], quads: [...groundQuads(quads)] };
}
