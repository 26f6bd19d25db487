// Follows labels as they come and go, and a search whose answer changes with them. Run: node examples/events.js
import { namedNode, Repository } from 'trimaran';

const repository = await Repository.open();
const labels = await repository.subscribe({ predicate: namedNode('http://www.w3.org/2000/01/rdf-schema#label') });
const hits = await repository.observeQuery('SELECT ?fruit { ?fruit search:matches [ search:query "pear" ] }');

async function showLabels() {
  for await (const { added, removed } of labels) {
    for (const { object } of removed) console.log(`- ${object.value}`);
    for (const { object } of added) console.log(`+ ${object.value}`);
  }
}

async function showHits() {
  for await (const { rows } of hits) console.log(`found: [${rows.map((row) => row.get('fruit').value).join(', ')}]`);
}

const listeners = Promise.all([showLabels(), showHits()]);
await repository.update('INSERT DATA { <urn:fruit:1> rdfs:label "Apple" }');
await repository.update(
  'DELETE DATA { <urn:fruit:1> rdfs:label "Apple" }; INSERT DATA { <urn:fruit:1> rdfs:label "Pear" }',
);

await repository.close(); // ends both loops
await listeners;
