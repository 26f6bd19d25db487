/** Keeps an index in step with its statements. Removing mirrors adding, so nothing is left behind. */
import type { Deadline } from '../../../../base/deadline.js';
import type { IndexChange } from '../../../../model/node-kind.js';
import { END } from '../../../../storage/rows/key-order.js';
import { concatRows, emptyRows, gather, gatherRows, rowsOf } from '../../../../storage/rows/rows.js';
import { sortRows } from '../../../../storage/rows/sort-rows.js';
import type { Section } from '../../../../storage/section.js';
import type { Tree } from '../../../../storage/tree/tree.js';
import type { QuadRows } from '../../../../store/quads/quad-orders.js';
import type { EngineSettings } from '../../text-engine.js';
import { indexCounters, type IndexTrees, indexTrees, SKETCH_COLUMNS, SUBJECT, WHOLE_DOCUMENT } from '../index-trees.js';
import { addCounts, type Sign } from './add-counts.js';
import { type AnalyzedStatements, analyzeStatements } from './analyze-statements.js';
import { boundedPieces } from './bounded-pieces.js';
import { buildPostings } from './build-postings.js';
import { ChangedWords } from './changed-words.js';
import { countDocuments } from './count-documents.js';

interface Step {
  readonly trees: IndexTrees;
  readonly statements: AnalyzedStatements;
  readonly words: ChangedWords;
  readonly sign: Sign;
  readonly deadline: Deadline;
}

export async function applyChange(settings: EngineSettings, section: Section, change: IndexChange): Promise<Section> {
  const apply = async (to: Section, quads: QuadRows, sign: Sign) => {
    let changed = to;
    for await (const piece of boundedPieces(quads, change)) {
      changed = await applyStatements(changed, await analyzeStatements(piece, settings, change), sign, change.deadline);
    }
    return changed;
  };
  return apply(await apply(section, change.removed, -1), change.added, 1);
}

async function applyStatements(
  section: Section,
  statements: AnalyzedStatements,
  sign: Sign,
  deadline: Deadline,
): Promise<Section> {
  if (statements.size === 0) return section;
  const [trees, counters] = [indexTrees(section), indexCounters(section)];
  const words = new ChangedWords(trees.words, statements.literals.wordTable, deadline);
  const nextWordId = await words.load(counters.nextWordId, deadline);

  const step = { trees, statements, words, sign, deadline };
  return section
    .withTrees(await changePostings(step))
    .withTrees(await changeLengths(step))
    .withTrees({ extraKeys: await changeExtraKeys(step), sketches: await changeSketches(step) })
    .withTrees({ words: await words.save() })
    .withData({ statements: counters.statements + sign * statements.size, nextWordId });
}

async function changePostings({ trees, statements, words, sign, deadline }: Step): Promise<Record<string, Tree>> {
  const lastStoredSubject = await lastSubject(trees);
  const byField = [emptyRows(trees.frequencies.layout)];
  let changed = trees.postings;
  for await (const { postings, wordNumbers } of buildPostings(statements, words.ids, changed.rowsPerPiece, deadline)) {
    if (changed !== trees.postings) changed = await changed.staged();
    changed = await changed.change(sign > 0 ? { insert: postings } : { remove: postings });
    const others = { tree: sign > 0 ? trees.postings : changed, lastSubject: lastStoredSubject };
    const counts = await countDocuments(postings, others, deadline);
    counts.firstPostings.forEach((row, index) => {
      words.documents[wordNumbers[row]] += sign * counts.documents[index];
      words.statements[wordNumbers[row]] += sign * counts.statements[index];
    });
    byField.push(counts.byField);
  }
  return { postings: changed, frequencies: await addCounts(trees.frequencies, concatRows(byField), sign, deadline) };
}

async function lastSubject({ lengths }: IndexTrees): Promise<number> {
  if (lengths.size === 0) return 0;
  const { rows, index } = await lengths.locate((await lengths.rank({ ids: [WHOLE_DOCUMENT] }, END)) - 1);
  return rows.columns[SUBJECT][index];
}

async function changeLengths({ trees, statements, sign, deadline }: Step): Promise<Record<string, Tree>> {
  const { size, subjects, graphs, predicates, literals, literalNumbers } = statements;
  const counts = [new Uint32Array(size).fill(1), gather(literals.lengths.toArray(), literalNumbers)];
  let { lengths, totals } = trees;
  for (const fields of [new Uint32Array(size).fill(WHOLE_DOCUMENT), predicates]) {
    await deadline.pause();
    // A stable sort by field alone leaves the rows in key order.
    const amounts = sortRows({ keyColumns: 1 }, rowsOf([fields, subjects, graphs, ...counts]));
    lengths = await addCounts(lengths, amounts, sign, deadline);
    totals = await addCounts(totals, rowsOf(amounts.columns.toSpliced(1, 2)), sign, deadline);
  }
  return { lengths, totals };
}

async function changeSketches({ trees, statements, sign, deadline }: Step): Promise<Tree> {
  await deadline.pause();
  const { subjects, graphs, predicates, literalIds, literals, literalNumbers } = statements;
  const { columns } = gatherRows(literals.sketches.build(), literalNumbers);
  const unsorted = rowsOf([...columns, subjects, graphs, predicates, literalIds]);
  // A stable sort by sketch alone leaves the rows in key order.
  const rows = sortRows({ keyColumns: SKETCH_COLUMNS }, unsorted, () => deadline.check());
  return trees.sketches.change(sign > 0 ? { insert: rows } : { remove: rows });
}

function changeExtraKeys({ trees, statements, words, sign, deadline }: Step): Promise<Tree> {
  const [wordNumbers, literalIds, uses] = statements.literals.extraKeys.map((column) => column.toArray());
  wordNumbers.forEach((number, row) => (words.extraKeyUses[number] += sign * uses[row]));
  return addCounts(trees.extraKeys, rowsOf([gather(words.ids, wordNumbers), literalIds, uses]), sign, deadline);
}
