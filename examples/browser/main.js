// Serve the package's folder with any web server, and open /examples/browser/.
import { CancelledError, openInWorker } from 'trimaran/browser';

const SEARCH = `SELECT DISTINCT ?name {
  ?country search:matches [ search:query ?words ; search:syntax "typeahead" ] ; rdfs:label ?name
  FILTER(LANG(?name) = "en")
} ORDER BY ?name LIMIT 20`;

const [status, input, list] = ['[role=status]', 'input', 'ul'].map((selector) => document.querySelector(selector));

const repository = await openInWorker({ location: 'countries', model: '../model.ttl' }).catch((error) => {
  status.textContent = error.message; // another tab may have the store
  throw error;
});
if ((await repository.size()) > 0) {
  status.textContent = 'Found the data in this browser.';
} else {
  const response = await fetch('../countries.ttl');
  const { added } = await repository.load({ content: await response.text(), syntax: 'ttl' });
  status.textContent = `Loaded ${added} triples.`;
}

let search;
input.disabled = false;
input.addEventListener('input', async () => {
  search?.abort();
  search = new AbortController();
  try {
    const result = await repository.query(SEARCH, { bindings: { words: input.value }, signal: search.signal });
    const names = (await result.toArray()).map((row) => row.get('name').value);
    list.replaceChildren(...names.map((name) => Object.assign(document.createElement('li'), { textContent: name })));
  } catch (error) {
    if (!(error instanceof CancelledError)) throw error;
  }
});
