/** The engine's part of a commit. It only writes trees, so a write never depends on OpenSearch. */
import type { IndexChange } from '../../../model/node-kind.js';
import { RowsBuilder, Uint32List } from '../../../storage/rows/rows-builder.js';
import { concatRows, filterRows, type Rows, rowsOf } from '../../../storage/rows/rows.js';
import { sortUnique } from '../../../storage/rows/sort-rows.js';
import type { Section } from '../../../storage/section.js';
import { GRAPH, OBJECT, PREDICATE, type QuadRows, SUBJECT } from '../../../store/quads/quad-orders.js';
import { isText, withoutGeometries } from '../engine-rules.js';
import { hasId, sortedIds } from '../sorted-ids.js';
import type { EngineSettings } from '../text-engine.js';
import { LAYOUTS, Outbox } from './outbox.js';
import { randomName, randomToken } from './random-names.js';

export async function recordChange(settings: EngineSettings, section: Section, change: IndexChange): Promise<Section> {
  const removed = await textStatements(change.removed, settings, change);
  const added = await textStatements(change.added, settings, change);
  if (removed.size + added.size === 0) return section;

  const { trees, state } = new Outbox(section);
  const number = state.last + 1;
  const statements = await trees.statements.change({ remove: removed, insert: added });
  const touched = sortUnique({ keyColumns: 2 }, rowsOf(concatRows([removed, added]).columns.slice(0, 2)));
  const [subjects, graphs] = touched.columns;

  const superseded = new RowsBuilder(LAYOUTS.outbox);
  const [remaining, emptied] = [new RowsBuilder(LAYOUTS.documents), new RowsBuilder(LAYOUTS.documents)];
  const [before, after] = [trees.documents.sweep(touched.size), statements.sweep(touched.size)];
  for (let row = 0; row < touched.size; row++) {
    const ids = [subjects[row], graphs[row]];
    const pending = change.deadline.pause();
    if (pending) await pending;
    await before.seek({ ids });
    if (before.isAt({ ids })) superseded.push([before.rows.columns[2][before.index], ...ids]);
    await after.seek({ ids });
    (after.isAt({ ids }) ? remaining : emptied).push([...ids, number]);
  }

  return section
    .withTrees({
      statements,
      documents: await trees.documents.change({ remove: emptied.build(), insert: remaining.build() }),
      outbox: await trees.outbox.change({
        remove: sortUnique(LAYOUTS.outbox, superseded.build()),
        insert: rowsOf([new Uint32Array(touched.size).fill(number), subjects, graphs]),
      }),
      history: await trees.history.change({ insert: rowsOf([Uint32Array.of(number), Uint32Array.of(randomToken())]) }),
    })
    .withData({ ...state, generation: state.generation || randomName(), last: number });
}

async function textStatements(offered: QuadRows, settings: EngineSettings, change: IndexChange): Promise<Rows> {
  const { snapshot, deadline } = change;
  const quads = await withoutGeometries(offered, settings, snapshot);
  const objects = sortedIds(quads.columns[OBJECT]);
  const found = new Uint32List();
  for await (const { start, terms } of snapshot.dictionary.termsInOrder(objects)) {
    await deadline.pause();
    terms.forEach((term, offset) => {
      if (isText(term)) found.push(objects[start + offset]);
    });
  }
  const texts = found.toArray();
  const { columns } = filterRows(quads, (row) => hasId(texts, quads.columns[OBJECT][row]));
  return sortUnique(LAYOUTS.statements, rowsOf([SUBJECT, GRAPH, PREDICATE, OBJECT].map((part) => columns[part])));
}
