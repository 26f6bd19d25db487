import { expect, test } from 'vitest';
import { Repository } from '../../../src/index.js';
import { optional, STRING } from '../../../src/model/node-schema.js';
import { MDLC } from '../../../src/model/vocabulary.js';
import { MODEL_SECTION } from '../../../src/repository/section-names.js';
import { sectionWithText } from '../../../src/repository/section-text.js';
import { pathNodeKind } from '../../../src/search/path/path-node-kind.js';
import { LmdbBackend } from '../../../src/storage/backends/lmdb/lmdb-backend.js';
import { Store } from '../../../src/store/store.js';
import { withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

test('a model that met the schemas of another release is checked against those of this one', async () => {
  const location = scratchDirectory();
  const store = new Store(await LmdbBackend.open(location));
  await store.write(async (transaction) => {
    const section = await sectionWithText(transaction.snapshot, withPrefixes('mdlc:main mdlc:timeoutQuery -1 .'));
    transaction.setSection(MODEL_SECTION, section.withData({ indexSections: [], schemas: 'of another release' }));
  });
  await store.close();
  await expect(Repository.open({ location, readOnly: true })).rejects.toThrow(/mdlc:timeoutQuery must be/);
});

test("a model that met a plug-in's schema for a built-in kind is checked once that plug-in is gone", async () => {
  const location = scratchDirectory();
  const { schema } = pathNodeKind;
  const laxer = { ...schema, properties: { ...schema.properties, [MDLC.maxDepth]: optional(STRING, 'Any text.') } };
  const plugins = [{ name: 'lax', kinds: [{ ...pathNodeKind, schema: laxer }] }];
  const text = withPrefixes('mdlc:main mdlc:node [ mdlc:type mdlc:pathSearchNode ; mdlc:maxDepth "deep" ] .');
  await (await Repository.open({ location, plugins, model: { text } })).close();
  await expect(Repository.open({ location, readOnly: true })).rejects.toThrow(/mdlc:maxDepth must be/);
});
