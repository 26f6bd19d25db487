// Quads, a search with a parameter, and a transaction. Run it with `node examples/library.js`.
import { literal, namedNode, quad, QueryError, Repository } from 'trimaran';

const ex = (name) => namedNode(`http://example.org/${name}`);

// In memory. With `location: 'data'` it is on disk.
const repository = await Repository.open({ prefixes: { ex: 'http://example.org/' } });

await repository.load({
  syntax: 'ttl',
  content: `@prefix ex: <http://example.org/> .
    ex:negroni ex:recipe "gin, vermouth and bitters" .
    ex:daiquiri ex:recipe "rum, lime and sugar" .`,
});
await repository.add(quad(ex('gimlet'), ex('recipe'), literal('gin and lime')));

for await (const { object } of repository.match(ex('gimlet'), ex('recipe'))) console.log(`gimlet: ${object.value}`);

/** Takes the repository or a transaction. The user's text never becomes part of the query. */
async function drinksWith(store, text) {
  const result = await store.query(
    'SELECT ?drink { ?drink search:matches [ search:query ?text ; search:syntax "plain" ] } ORDER BY ?drink',
    { bindings: { text } },
  );
  return (await result.toArray()).map((row) => row.get('drink').value.split('/').pop()).join(', ');
}

console.log(`with lime: ${await drinksWith(repository, 'lime')}`);

await repository.transaction(async (tx) => {
  await tx.delete(await tx.node(ex('gimlet')));
  console.log(`in the transaction: ${await drinksWith(tx, 'lime')}`);
  tx.rollback();
});
console.log(`after the rollback: ${await repository.size()} quads`);

try {
  await repository.query('SELECT * { ?s ?p }');
} catch (error) {
  if (!(error instanceof QueryError)) throw error;
  console.log(`a fault in column ${error.place.column}`);
}

await repository.close();
