/** INSERT DATA and DELETE DATA (SPARQL 1.1 Update §3.1.1 and §3.1.2). */
import type { DataChange } from '../../store/joint-change.js';
import { QuadBuffer } from '../../store/quad-buffer.js';
import type { Transaction } from '../../store/transaction.js';
import type { Update, UpdateOperation } from '../algebra/algebra.js';
import { groundQuads } from '../template.js';

type DataOperation = Extract<UpdateOperation, { kind: 'insertData' | 'deleteData' }>;

export async function changeData(operation: DataOperation, transaction: Transaction): Promise<void> {
  const { kind, quads } = changeOf(operation);
  const buffer = new QuadBuffer();
  for (const quad of quads) buffer.add(quad);
  await transaction.changeBuffered({ [kind]: buffer });
}

/** Nothing if the update does anything else. */
export function dataChangesOf({ operations }: Update): DataChange[] | undefined {
  return operations.every(isDataOperation) ? operations.map(changeOf) : undefined;
}

function isDataOperation(operation: UpdateOperation): operation is DataOperation {
  return operation.kind === 'insertData' || operation.kind === 'deleteData';
}

function changeOf({ kind, quads }: DataOperation): DataChange {
  return { kind: kind === 'insertData' ? 'insert' : 'remove', quads: groundQuads(quads) };
}
