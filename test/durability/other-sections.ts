/** What a store keeps beside its quads and indexes, so that a fixture has some of each. */
import { text } from 'node:stream/consumers';
import { partsOf } from '../../src/repository/repository.js';

const CREATED_AT = '2026-01-01T00:00:00.000Z';
/** Longer than one chunk. */
const NOTES = 'A line of notes.\n'.repeat(4000);

export async function fillOtherSections(repository) {
  await repository.putFile({ iri: 'urn:notes', content: NOTES, name: 'notes.txt', type: 'text/plain' });
  await repository.load({ name: 'more.ttl', content: '<urn:notes> <urn:pages> 80 .' });

  const { accounts } = partsOf(repository);
  await accounts.change({ kind: 'addUser', user: 'ada', createdAt: CREATED_AT });
  await accounts.change({ kind: 'addToken', user: 'ada', token: { id: 'first', hash: 'abc', createdAt: CREATED_AT } });
  await accounts.change({ kind: 'grant', user: 'ada', repository: 'books', role: 'read' });
}

export const OTHER_SECTIONS = {
  file: { name: 'notes.txt', type: 'text/plain', content: NOTES },
  loadedFiles: ['more.ttl'],
  townPrefix: 'http://example.org/',
  tokenHolder: { name: 'ada', grants: [{ repository: 'books', role: 'read' }] },
};

export async function otherSectionsOf(repository) {
  const { name, type, content } = await repository.getFile('urn:notes');
  return {
    file: { name, type, content: await text(content) },
    loadedFiles: (await repository.status()).files.statements,
    townPrefix: (await repository.prefixes()).town,
    tokenHolder: await partsOf(repository).accounts.holderOf('abc'),
  };
}
