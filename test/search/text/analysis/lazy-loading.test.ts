import { expect, test, vi } from 'vitest';
import { openRepository } from '../../../support/repository.js';
import { textModel } from '../helpers.js';

const loaded = vi.hoisted(() => new Set());
const noting = vi.hoisted(() => (name) => (importOriginal) => {
  loaded.add(name);
  return importOriginal();
});
vi.mock('snowball-stemmers', noting('snowball-stemmers'));
vi.mock('stopword', noting('stopword'));
vi.mock('flexsearch', noting('flexsearch'));

test('a library is loaded only by a model that needs it', async () => {
  await openRepository({ data: ':a :name "pears" .' });
  expect(loaded).toEqual(new Set());
  await openRepository({ model: textModel('mdlc:analyzer "en"') });
  expect(loaded).toEqual(new Set(['snowball-stemmers', 'stopword']));
});
