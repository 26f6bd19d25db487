import type { SolutionBatch } from './answer.js';

export interface DocumentLayout {
  readonly head: string;
  readonly row: (columns: SolutionBatch['columns'], row: number) => string;
  readonly rowSeparator?: string;
  readonly tail?: string;
}

const PIECE_LENGTH = 64 * 1024;

/**
 * Nothing is written before the first row, so a query that fails at once can still get an error status.
 * The tail is written only after the last batch, so a failure leaves the document open.
 */
export async function* writeDocument(
  batches: AsyncIterable<SolutionBatch>,
  layout: DocumentLayout,
): AsyncGenerator<string> {
  const { rowSeparator = '', tail = '' } = layout;
  let text = layout.head;
  let separator = '';
  for await (const { size, columns } of batches) {
    for (let row = 0; row < size; row++) {
      text += separator + layout.row(columns, row);
      separator = rowSeparator;
      if (text.length >= PIECE_LENGTH || row === size - 1) {
        yield text;
        text = '';
      }
    }
  }
  if (text || tail) yield text + tail;
}
