/** Each piece of work is run again and again, and each time a later one of its calls to the back end fails. */
import { expect, onTestFinished, test } from 'vitest';
import { StorageError } from '../../src/base/errors.js';
import { Repository } from '../../src/repository/repository.js';
import { MemoryBackend } from '../../src/storage/backends/memory-backend.js';
import { Store } from '../../src/store/store.js';
import { countReachedBlocks } from '../store/helpers.js';
import { rounds } from '../support/random.js';
import { ADD_A_TOWN, ANSWERS, answersOf, answerTo, CORPUS, fill, modelWith, QUESTIONS } from './every-index.js';

/** Steps so small that every write stages blocks before it commits. */
const OPTIONS = { quadsPerStep: 4 };

/** Each kind of call fails at least once. Beyond that, every fifth call does, and with five rounds every one. */
const STRIDE = Math.ceil(5 / rounds(1));

class FailingBackend {
  /** The kinds of call that have failed so far. */
  failedKinds = new Set();
  #isArmed = false;
  #calls = 0;
  #lastFailedCall = -1;
  #failed;

  constructor() {
    const inner = new MemoryBackend();
    for (const name of Object.getOwnPropertyNames(MemoryBackend.prototype)) {
      if (name === 'constructor') continue;
      this[name] = (...args) => {
        if (this.#isArmed) this.#failIfDue(name);
        return inner[name](...args);
      };
    }
  }

  /** Counting from now, one call fails: a later one than last time. */
  failLater() {
    [this.#isArmed, this.#calls, this.#failed] = [true, 0, undefined];
  }

  /** Gives the kind of call that has failed since `failLater`. */
  recover() {
    this.#isArmed = false;
    return this.#failed;
  }

  #failIfDue(kind) {
    const call = this.#calls++;
    if (call < this.#lastFailedCall + (this.failedKinds.has(kind) ? STRIDE : 1)) return;
    [this.#isArmed, this.#lastFailedCall, this.#failed] = [false, call, kind];
    this.failedKinds.add(kind);
    throw new StorageError(`${kind} has failed`);
  }
}

async function filledBackend() {
  const backend = new FailingBackend();
  const repository = await Repository.open({ backend, model: { text: modelWith() } });
  await fill(repository);
  await repository.close();
  return backend;
}

const turtle = (text) => ({ content: `PREFIX ex: <http://example.org/> PREFIX new: <urn:> ${text}`, syntax: 'ttl' });
const ROADS = 'ex:a ex:road ex:b, ex:c, ex:d . ex:b ex:road ex:e ; ex:name "b" .';

const WRITES = {
  'an insert': (repository) => repository.update(ADD_A_TOWN),
  'an update of several operations': (repository) =>
    repository.update(`DELETE { ?a ex:road ?b } INSERT { ?b ex:road ?a } WHERE { ?a ex:road ?b } ;
      MOVE SILENT ex:timetable TO ex:archive`),
  'a load': (repository) => repository.load(turtle(ROADS)),
  'a load that replaces': (repository) => repository.load(turtle(ROADS), { replace: true }),
  clearing: (repository) => repository.clear(),
  'a new corpus': (repository) =>
    repository.loadCorpus({
      words: { content: CORPUS.words.replace('bears', 'owls') },
      docs: { content: CORPUS.docs },
    }),
  'a change of prefixes': (repository) => repository.changePrefixes({ town: 'urn:town:' }),
  'a reindex': (repository) => repository.reindex(),
  'a new model': (repository) => repository.setModel({ text: modelWith().replace('"en"', '"de"') }),
};

test.for(Object.keys(WRITES))('%s changes nothing, whichever call fails', async (name) => {
  const backend = await filledBackend();
  for (;;) {
    // A new repository has an empty cache and no ids in hand, so it makes the same calls each time.
    const repository = await Repository.open({ backend, ...OPTIONS });
    const [root, blocks] = [backend.readRoot(), backend.countBlocks()];
    backend.failLater();
    const outcome = await WRITES[name](repository).catch((error) => error);
    const failed = backend.recover();
    if (!failed) {
      expect(backend.readRoot().version).toBe(root.version + 1);
      expect((await repository.verify()).problems).toEqual([]);
      await repository.close();
      break;
    }
    expect(outcome).toBeInstanceOf(StorageError);
    expect(outcome.message).toBe(`${failed} has failed`);
    expect(backend.readRoot()).toBe(root);
    expect(backend.countBlocks()).toBe(blocks);
    expect(await answersOf(repository)).toEqual(ANSWERS);

    expect(await repository.update('INSERT DATA { ex:next ex:road ex:write }')).toMatchObject({ added: 1 });
    expect(await repository.update('DELETE DATA { ex:next ex:road ex:write }')).toMatchObject({ removed: 1 });
    await repository.close();
  }
  expect([...backend.failedKinds]).toEqual(expect.arrayContaining(['readRoot', 'readBlocks', 'commit']));
  expect(backend.countBlocks()).toBe(await countReachedBlocks(new Store(backend)));
});

test.for(Object.keys(QUESTIONS))(
  'a read of %s fails whole, whichever call fails, and works next time',
  async (name) => {
    const backend = await filledBackend();
    for (;;) {
      const repository = await Repository.open({ backend, readOnly: true });
      backend.failLater();
      const outcome = await answerTo(repository, QUESTIONS[name]).catch((error) => error);
      const failed = backend.recover();
      expect(outcome).toEqual(failed ? new StorageError(`${failed} has failed`) : ANSWERS[name]);
      expect(await answerTo(repository, QUESTIONS[name])).toEqual(ANSWERS[name]);
      await repository.close();
      if (!failed) return;
    }
  },
);

test('of writes that share a commit, just those that are acknowledged are made, whichever call fails', async () => {
  const backend = await filledBackend();
  const towns = ['a', 'b', 'c'];
  for (let round = 0; ; round++) {
    const repository = await Repository.open({ backend });
    backend.failLater();
    const outcomes = await Promise.allSettled(
      towns.map((town) => repository.update(`INSERT DATA { ex:${town} ex:road ex:round${round} }`)),
    );
    const failed = backend.recover();
    const acknowledged = towns.filter((_, position) => outcomes[position].status === 'fulfilled');
    expect(await answerTo(repository, `SELECT ?x { ?x ex:road ex:round${round} }`)).toEqual(acknowledged);
    if (!failed) expect((await repository.verify()).problems).toEqual([]);
    await repository.close();
    if (!failed) return expect(acknowledged).toEqual(towns);
  }
});

test('a failure to clean up does not hide the first error, nor turn a commit into a failure', async () => {
  const backend = await filledBackend();
  const repository = await Repository.open({ backend, ...OPTIONS });
  onTestFinished(() => repository.close());
  const commit = backend.commit;
  for (const name of ['commit', 'abandon', 'free']) {
    backend[name] = () => Promise.reject(new StorageError(`${name} has failed`));
  }
  await expect(repository.reindex()).rejects.toThrow('commit has failed');
  backend.commit = commit;
  await repository.update(ADD_A_TOWN);
  await expect(repository.close()).resolves.toBeUndefined();
});
