import { describe, expect, test } from 'vitest';
import { CancelledError, UsageError } from '../../../src/base/errors.js';
import { DEFAULT_MODEL } from '../../../src/model/default-model.js';
import { MemoryBackend } from '../../../src/storage/backends/memory-backend.js';
import { recorded, recorder, recordingKind } from '../../model/routing/recording-kind.js';
import { countReachedBlocks, openStore } from '../../store/helpers.js';
import { TINY_LIMITS } from '../../support/backends.js';
import { EX, openRepository, update, withPrefixes } from '../../support/repository.js';

const NAMES = recorder(':names', 'SELECT * { ?s ?p ?o VALUES ?p { :name } }');
const NOTES = recorder(':notes', 'SELECT * { ?s ?p ?o VALUES ?p { :note } }');
const EVERYTHING = recorder(':everything');
const DATA = Array.from({ length: 40 }, (_, number) => `:s${number} :name "${number}" ; :note "a", "b" .`).join('\n');

const modelOf = (...nodes) => `mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join(', ')} ] .`;
const sourceOf = (...nodes) => ({ text: withPrefixes(modelOf(...nodes)) });
const local = (name) => name.replace(EX, '');

async function entriesOf(repository) {
  const { indexes } = await repository.status();
  return Object.fromEntries(indexes.map(({ name, entries }) => [local(name), entries]));
}

/** A back end with data and two indexes. `open` opens it again, and `built` collects the indexes that get quads. */
async function setUp() {
  const [backend, built, hooks] = [new MemoryBackend(), new Set(), []];
  const onApply = (index) => {
    built.add(local(index.name));
    return hooks.shift()?.();
  };
  const open = ({ version, ...options } = {}) =>
    openRepository({
      backend,
      nodeLimits: TINY_LIMITS,
      quadsPerStep: 16,
      kinds: [recordingKind({ onApply, version })],
      ...options,
    });
  await (await open({ model: modelOf(NAMES, NOTES), data: DATA })).close();
  built.clear();
  const leakedBlocks = async () => {
    backend.free(backend.readRoot().version);
    return backend.countBlocks() - (await countReachedBlocks(openStore(backend)));
  };
  return { backend, built, open, leakedBlocks, onNextSteps: (...steps) => hooks.push(...steps) };
}

const carryOn = () => undefined;

describe('opening', () => {
  test('a new store gives it the default model', async () => {
    expect((await (await openRepository()).model()).source.text).toBe(DEFAULT_MODEL);
  });

  test.for([
    { name: 'without a model', model: undefined },
    { name: 'with the same model', model: modelOf(NAMES, NOTES) },
  ])('$name keeps the stored one and writes nothing', async ({ model }) => {
    const { backend, open } = await setUp();
    const { version } = backend.readRoot();
    const repository = await open({ model });
    expect((await repository.model()).source.file).toBe('model.ttl');
    expect(await repository.status()).toMatchObject({
      quads: 120,
      indexes: [{ type: `${EX}recorder`, entries: 40 }, { entries: 80 }],
    });
    expect(backend.readRoot().version).toBe(version);
  });

  test('for reading refuses outdated indexes, unless the reader only looks at models', async () => {
    const { open } = await setUp();
    const upgraded = { version: 'next', readOnly: true };
    await expect(open(upgraded)).rejects.toThrow('needs indexes that the store does not have');
    const reader = await open({ ...upgraded, allowMissingIndexes: true });
    expect(await reader.planModel(sourceOf(EVERYTHING))).toMatchObject({ valid: true, built: [`${EX}everything`] });
  });

  test('with a changed model builds the new indexes, keeps the same and frees the others, in one commit', async () => {
    const { backend, built, open, leakedBlocks } = await setUp();
    const { version } = backend.readRoot();
    expect(await entriesOf(await open({ model: modelOf(EVERYTHING, NAMES) }))).toEqual({ everything: 120, names: 40 });
    expect([...built]).toEqual(['everything']);
    expect(backend.readRoot().version).toBe(version + 1);
    expect(await leakedBlocks()).toBe(0);

    await open({ model: modelOf(NOTES) });
    expect([...built]).toEqual(['everything', 'notes']);
  });

  test('rebuilds the indexes of a kind whose stored form has changed', async () => {
    const { built, open } = await setUp();
    expect(await entriesOf(await open({ version: 2 }))).toEqual({ names: 40, notes: 80 });
    expect([...built]).toEqual(['names', 'notes']);
  });

  test('with a new model works although the old one needs a kind that is gone', async () => {
    const { open } = await setUp();
    await expect(open({ kinds: [] })).rejects.toThrow('recorder');
    expect(await entriesOf(await open({ kinds: [], model: 'mdlc:main mdlc:timeoutQuery 1 .' }))).toEqual({});
  });

  test('with a bad model, or one whose build fails, changes nothing', async () => {
    const { backend, open, onNextSteps, leakedBlocks } = await setUp();
    const root = backend.readRoot();
    await expect(open({ model: '\nmdlc:main mdlc:node [ mdlc:type :nonsense ] .' })).rejects.toThrow('model.ttl:2:');
    onNextSteps(carryOn, carryOn, () => Promise.reject(new Error('the index broke')));
    await expect(open({ model: modelOf(EVERYTHING) })).rejects.toThrow('the index broke');
    expect(backend.readRoot()).toBe(root);
    expect(await leakedBlocks()).toBe(0);
  });

  test('read-only takes a model that needs no other indexes, and says which are missing otherwise', async () => {
    const { backend, open } = await setUp();
    const root = backend.readRoot();
    expect(await entriesOf(await open({ readOnly: true, model: modelOf(NOTES) }))).toEqual({ notes: 80 });
    await expect(open({ readOnly: true, model: modelOf(NAMES, EVERYTHING) })).rejects.toThrow(
      `indexes that the store does not have: ${EX}everything.`,
    );
    expect(backend.readRoot()).toBe(root);
  });
});

test("a reader follows the writer's change of model", async () => {
  const { open } = await setUp();
  const [writer, reader] = [await open(), await open({ readOnly: true })];
  await writer.setModel(sourceOf(EVERYTHING));
  expect(await entriesOf(reader)).toEqual({ everything: 120 });
});

test('two nodes that hold the same quads are both kept current', async () => {
  const model = modelOf(recorder(':one'), recorder(':two'));
  const repository = await openRepository({ kinds: [recordingKind()], model, data: ':a :p 1 .' });
  await repository.reindex({ index: `${EX}two` });
  await update(repository, 'INSERT DATA { :a :p 2 }');
  expect(await entriesOf(repository)).toEqual({ one: 2, two: 2 });
});

describe('a reindex', () => {
  test('of one index builds no other, and reports its progress', async () => {
    const { built, open, leakedBlocks } = await setUp();
    const reports = [];
    const result = await (await open()).reindex({ index: `${EX}notes`, onProgress: (report) => reports.push(report) });
    expect(result).toEqual({ indexes: [`${EX}notes`] });
    expect([...built]).toEqual(['notes']);
    expect(reports.length).toBeGreaterThan(1);
    expect(reports.at(-1)).toEqual({ index: `${EX}notes`, position: 1, indexCount: 1, done: 80, total: 80 });
    expect(await leakedBlocks()).toBe(0);
  });

  test('of an unknown index lists those that exist', async () => {
    const repository = await (await setUp()).open();
    await expect(repository.reindex({ index: 'titles' })).rejects.toThrow(
      new UsageError(`the model has no index titles; it has ${EX}names, ${EX}notes`),
    );
  });

  test.for([
    { name: 'cancelled', stop: ({ controller }) => controller.abort() },
    { name: 'overtaken by close', stop: ({ repository }) => void repository.close() },
  ])('that is $name leaves the old index and no blocks', async ({ stop }) => {
    const { open, onNextSteps, leakedBlocks } = await setUp();
    const [repository, controller] = [await open(), new AbortController()];
    onNextSteps(carryOn, carryOn, () => stop({ controller, repository }));
    await expect(repository.reindex({ signal: controller.signal })).rejects.toThrow(CancelledError);
    expect(await entriesOf(await open())).toEqual({ names: 40, notes: 80 });
    expect(await leakedBlocks()).toBe(0);
  });
});

test('searches are whole and no write is lost while reindexes and changes of model run', async () => {
  const { open, leakedBlocks } = await setUp();
  const repository = await open();
  let [written, isBuilding] = [0, true];
  const jobs = [repository.reindex(), repository.setModel(sourceOf(NAMES, EVERYTHING)), repository.reindex()];
  const building = Promise.all(jobs).finally(() => (isBuilding = false));
  while (isBuilding) {
    await update(repository, `INSERT DATA { :new :name ${written++} }`);
    expect(await recorded(repository, ':names')).toHaveLength(40 + written);
  }
  await building;
  expect(written).toBeGreaterThan(1);
  expect(await entriesOf(repository)).toEqual({ names: 40 + written, everything: 120 + written });
  expect(await leakedBlocks()).toBe(0);
});
