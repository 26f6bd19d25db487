import { onTestFinished } from 'vitest';
import { namedNode, Repository } from '../../../src/index.js';

export const ex = (name) => namedNode(`http://e/${name}`);

export async function openRepository(options = {}) {
  const repository = await Repository.open(options);
  onTestFinished(() => repository.close());
  await repository.changePrefixes({ e: 'http://e/' });
  return repository;
}

export const nextOf = async (subscription) => (await subscription.next()).value;

const short = (term) => term.value.replace('http://e/', '');

export const linesOf = (quads) =>
  quads.map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(short).join(' ').trim());

export const rowsOf = ({ rows }) => rows.map((row) => row.values().map(short).join(' '));

export const manyTriples = (count) => ({
  name: 'many.nt',
  content: Array.from({ length: count }, (_, index) => `<http://e/s${index}> <http://e/p> <http://e/o> .\n`).join(''),
});
