/** Keeps the section in step with its statements. No memory is touched here, since a draft may yet be given up. */
import type { IndexChange } from '../../../model/node-kind.js';
import type { Literal } from '../../../rdf/terms.js';
import { RowsBuilder, Uint32List } from '../../../storage/rows/rows-builder.js';
import { filterRows, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import { sortUnique } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../../../store/quads/quad-orders.js';
import type { Analyzer } from '../analysis/analyzer.js';
import { literalKey } from '../analysis/keys.js';
import { isText, withoutGeometries } from '../engine-rules.js';
import { hasId, sortedIds } from '../sorted-ids.js';
import type { EngineSettings, SearchContext } from '../text-engine.js';
import { flexTrees, KEY_LAYOUT, LONGEST_LABEL, STATEMENT_LAYOUT, TEXT_LAYOUT } from './flex-trees.js';

const LITERALS_PER_FETCH = 1024;

export async function storeStatements(
  settings: EngineSettings,
  section: Section,
  change: IndexChange,
): Promise<Section> {
  const trees = flexTrees(section);
  const removed = asStatements(await withoutGeometries(change.removed, settings, change.snapshot));
  const offered = asStatements(await withoutGeometries(change.added, settings, change.snapshot));

  const { texts, keys } = await analyzeTexts(sortedIds(offered.columns[0]), settings.analyzer, change);
  const added = filterRows(offered, (row) => hasId(texts.columns[0], offered.columns[0][row]));
  const statements = await trees.statements.change({ remove: removed, insert: added });

  const unused = new Uint32List();
  const cursor = statements.cursor();
  for (const literal of sortedIds(removed.columns[0])) {
    const pending = change.deadline.pause();
    if (pending) await pending;
    await cursor.seek({ ids: [literal] });
    if (!cursor.isAt({ ids: [literal] })) unused.push(literal);
  }

  const { texts: remove, keys: unusedKeys } = await analyzeTexts(unused.toArray(), settings.analyzer, change);
  const isLabel = (row: number) => texts.columns[1][row] <= LONGEST_LABEL;
  return section.withTrees({
    statements,
    keys: await trees.keys.change({ remove: unusedKeys, insert: keys }),
    labels: await trees.labels.change({ remove, insert: filterRows(texts, isLabel) }),
    longTexts: await trees.longTexts.change({ remove, insert: filterRows(texts, (row) => !isLabel(row)) }),
  });
}

function asStatements({ columns }: QuadRows): Rows {
  return sortUnique(STATEMENT_LAYOUT, rowsOf([OBJECT, SUBJECT, GRAPH, PREDICATE].map((position) => columns[position])));
}

/** Passes over the objects that are not text. */
async function analyzeTexts(
  objects: Uint32Array,
  analyzer: Analyzer,
  context: SearchContext,
): Promise<{ texts: Rows; keys: Rows }> {
  const [texts, keys] = [new RowsBuilder(TEXT_LAYOUT), new RowsBuilder(KEY_LAYOUT)];
  for (let start = 0; start < objects.length; start += LITERALS_PER_FETCH) {
    await context.deadline.pause();
    const terms = await context.snapshot.dictionary.termsOf(objects.subarray(start, start + LITERALS_PER_FETCH));
    terms.forEach((term, offset) => {
      if (!isText(term)) return;
      const label = [objects[start + offset], term.value.length];
      texts.push(label, JSON.stringify(distinctWords(term, analyzer)));
      keys.push(label, literalKey(term.value, analyzer));
      analyzer.stemming?.scanKeys(term, (key) => keys.push(label, key));
    });
  }
  return { texts: texts.build(), keys: sortUnique(KEY_LAYOUT, keys.build()) };
}

function distinctWords(literal: Literal, analyzer: Analyzer): string[] {
  const words = new Set<string>();
  analyzer.scan(literal, (word) => words.add(word));
  return [...words];
}
