/** A counting sort by word. The statements are already in the order of the other columns, so that is all it takes. */
import type { Deadline } from '../../../../base/deadline.js';
import { gather, type Rows, rowsOf } from '../../../../storage/rows/rows.js';
import { sortedPositions } from '../../../../storage/rows/sort-rows.js';
import type { AnalyzedStatements } from './analyze-statements.js';
import type { AnalyzedLiterals } from './analyzed-literals.js';

/**
 * The sorted postings and the word number of each, in slices of about `sliceSize` that part no document's postings of a
 * word. Only a slice has all its columns at once, and each goes to another part of the tree.
 * @param wordIds The id of each word number.
 */
export async function* buildPostings(
  statements: AnalyzedStatements,
  wordIds: Uint32Array,
  sliceSize: number,
  deadline: Deadline,
): AsyncGenerator<{ postings: Rows; wordNumbers: Uint32Array }> {
  const { subjects, graphs, predicates, literalIds, literals, literalNumbers } = statements;
  await deadline.pause();
  const { wordNumbers, nextRows } = rowsOfWords(literals, wordIds, deadline);
  await deadline.pause();
  const { owners, positions } = placeTokens(statements, nextRows, wordNumbers.length);
  const lengths = gather(literals.lengths.toArray(), literalNumbers);
  const continuesDocument = (row: number) =>
    wordNumbers[row] === wordNumbers[row - 1] && subjects[owners[row]] === subjects[owners[row - 1]];

  for (let start = 0, end = 0; start < owners.length; start = end) {
    await deadline.pause();
    end = Math.min(start + sliceSize, owners.length);
    while (end < owners.length && continuesDocument(end)) end++;
    const [numbers, ownersInSlice] = [wordNumbers.subarray(start, end), owners.subarray(start, end)];
    const postings = rowsOf([
      gather(wordIds, numbers),
      ...[subjects, graphs, predicates, literalIds].map((column) => gather(column, ownersInSlice)),
      positions.subarray(start, end),
      gather(lengths, ownersInSlice),
    ]);
    yield { postings, wordNumbers: numbers };
  }
}

function placeTokens({ size, literals, literalNumbers }: AnalyzedStatements, nextRows: Uint32Array, total: number) {
  const [owners, positions] = [new Uint32Array(total), new Uint32Array(total)];
  const starts = literals.tokenStarts.toArray();
  const tokenWords = literals.tokenWords.toArray();
  const tokenPositions = literals.tokenPositions.toArray();
  for (let statement = 0; statement < size; statement++) {
    const literal = literalNumbers[statement];
    for (let token = starts[literal]; token < starts[literal + 1]; token++) {
      const row = nextRows[tokenWords[token]]++;
      owners[row] = statement;
      positions[row] = tokenPositions[token];
    }
  }
  return { owners, positions };
}

/** The word number of each row, and the first row of each word. */
function rowsOfWords(literals: AnalyzedLiterals, wordIds: Uint32Array, deadline: Deadline) {
  const counts = new Uint32Array(wordIds.length);
  const [starts, tokenWords] = [literals.tokenStarts.toArray(), literals.tokenWords.toArray()];
  for (let literal = 0; literal < literals.size; literal++) {
    const uses = literals.uses.get(literal);
    for (let token = starts[literal]; token < starts[literal + 1]; token++) counts[tokenWords[token]] += uses;
  }
  const nextRows = new Uint32Array(wordIds.length);
  const wordNumbers = new Uint32Array(counts.reduce((total, count) => total + count, 0));
  const order = sortedPositions({ keyColumns: 1 }, rowsOf([wordIds]), () => deadline.check());
  deadline.check();
  for (let rank = 0, row = 0; rank < order.length; rank++) {
    const word = order[rank];
    nextRows[word] = row;
    for (const end = row + counts[word]; row < end; row++) wordNumbers[row] = word;
  }
  return { wordNumbers, nextRows };
}
