// A writer in a process of its own. It opens the store in the directory given, and does what its parent asks.
import { literal, namedNode, quad } from '../../../build/rdf/terms.js';
import { LmdbBackend } from '../../../build/storage/backends/lmdb/lmdb-backend.js';
import { Store } from '../../../build/store/store.js';

const quadOf = (subject, object) => quad(namedNode(subject), namedNode('p'), literal(object));
const nodeLimits = { leafBytes: 256, leafRows: 32, children: 8, heldLeaves: 3 };
const store = new Store(await LmdbBackend.open(process.argv[2]), { nodeLimits, quadsPerStep: 20 });
const numbered = (count) => Array.from({ length: count }, (_, number) => quadOf(`s${number}`, `o${number}`));

const commands = {
  insert: () => store.write((transaction) => transaction.insertQuads([numbered(60)])),
  append: () =>
    store.write((transaction) => transaction.insertQuads([[quadOf('a', String(transaction.snapshot.quads.size))]])),
  replace: async () => {
    await store.write((transaction) => transaction.removeMatches({}));
    for (const object of ['x', 'y'])
      await store.write((transaction) => transaction.insertQuads([[quadOf('a', object)]]));
  },
  spill: () =>
    new Promise((spilled) => {
      void store.write(async (transaction) => {
        await transaction.insertQuads([numbered(60)]);
        await new Promise(() => spilled());
      });
    }),
};

process.on('message', (command) => commands[command]().then(() => process.send('done')));
process.on('disconnect', () => process.exit());
process.send('open');
