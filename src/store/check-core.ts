/** Checks the dictionary and the quad orders against each other. Their trees must be sound. */
import type { Pending } from '../base/maybe-promise.js';
import { Fingerprint } from '../storage/check/fingerprint.js';
import { START } from '../storage/rows/key-order.js';
import { filterRows, type Rows } from '../storage/rows/rows.js';
import type { Tree } from '../storage/tree/tree.js';
import { fromOrder, GRAPH, GSPO, OSPG, POSG, PSOG, SPOG } from './quads/quad-orders.js';
import type { QuadSet } from './quads/quad-set.js';
import { type Dictionary, hashRowsOf, NO_TERM } from './terms/dictionary.js';
import { leadingIds, type TermUses } from './terms/term-uses.js';

type Pause = () => Pending;

export async function* quadOrderFaults(quads: QuadSet, pause: Pause): AsyncGenerator<string> {
  const onlyNamed = (rows: Rows) => filterRows(rows, (row) => rows.columns[GRAPH][row] !== NO_TERM);
  const all = await Fingerprint.of(quads.tree(SPOG), pause);
  const named = await Fingerprint.of(quads.tree(SPOG), pause, onlyNamed);
  for (const order of [PSOG, POSG, OSPG, GSPO]) {
    const found = await Fingerprint.of(quads.tree(order), pause, (rows) => fromOrder(order, rows));
    const difference = found.differenceFrom(order === GSPO ? named : all, `the order ${SPOG.name}`);
    if (difference) yield `the order ${order.name} ${difference}`;
  }
}

export async function* dictionaryFaults(dictionary: Dictionary, uses: TermUses, pause: Pause): AsyncGenerator<string> {
  const { keysById, idsByHash, nextId } = dictionary;
  if (keysById.size > (await keysById.rank({ ids: [nextId] }, START))) {
    yield `it holds ids from ${nextId} on, which new terms would get again`;
  }
  const expected = await Fingerprint.of(keysById, pause, hashRowsOf);
  const difference = (await Fingerprint.of(idsByHash, pause)).differenceFrom(expected, 'the terms');
  if (difference) yield `the tree that finds a term's id ${difference}`;
  else yield* repeatedTerms(dictionary, pause);
  for (const [role, tree] of Object.entries(uses)) yield* missingTerms(keysById, role, tree, pause);
}

/** Equal terms have equal hashes, so only the ids of one hash need comparing. */
async function* repeatedTerms({ keysById, idsByHash }: Dictionary, pause: Pause): AsyncGenerator<string> {
  const cursor = keysById.cursor();
  const keyOf = async (id: number) => {
    await cursor.seek({ ids: [id] });
    return cursor.rows.texts?.[cursor.index];
  };
  const idsByKey = new Map<string | undefined, number>();
  let [lastHash, lastId] = [-1, NO_TERM];
  for await (const { size, columns } of idsByHash.scan()) {
    await pause();
    for (let row = 0; row < size; row++) {
      const [hash, id] = [columns[0][row], columns[1][row]];
      if (hash === lastHash) {
        idsByKey.set(await keyOf(lastId), lastId);
        const twin = idsByKey.get(await keyOf(id));
        if (twin !== undefined) yield `the ids ${twin} and ${id} stand for the same term`;
      } else if (idsByKey.size > 0) {
        idsByKey.clear();
      }
      [lastHash, lastId] = [hash, id];
    }
  }
}

async function* missingTerms(keysById: Tree, role: string, users: Tree, pause: Pause): AsyncGenerator<string> {
  for await (const rows of users.scan()) {
    await pause();
    const ids = leadingIds(rows);
    const found = await keysById.has(ids);
    for (const id of ids.columns[0].filter((_id, row) => found[row] === 0)) yield `the ${role} ${id} is missing`;
  }
}
