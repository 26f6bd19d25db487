/** Trimaran twice, on one index: its text engine alone, as the peers are measured, and a whole SPARQL query. */
import { Deadline, MemoryBackend, openSearcher, parseLucene, Repository, Store } from '../../dist/internals.js';
import { inLuceneSyntax } from './glosses.js';
import { inProcess } from './in-process.js';

export const ENGINE_ALONE = 'Trimaran, engine alone';
const GLOSS = 'http://example.org/gloss/';
const numberOf = (term) => Number(term.value.slice(GLOSS.length));

export async function openTrimaran(glosses) {
  const backend = new MemoryBackend();
  const repository = await Repository.open({ backend });
  const lines = glosses.map((gloss, number) => `<${GLOSS}${number}> <${GLOSS}text> ${JSON.stringify(gloss)} .\n`);
  await repository.load({ content: lines.join(''), syntax: 'nt' });
  return [await textEngine(repository, backend), throughSparql(repository)];
}

async function textEngine(repository, backend) {
  const index = (await repository.model()).indexes.find(({ settings }) => settings.analyzer);
  const { snapshot, release } = await new Store(backend).lease();
  const search = (wanted, limit) => {
    const searcher = openSearcher(index, { snapshot, deadline: new Deadline() });
    return searcher.search(parseLucene(inLuceneSyntax(wanted), index.settings.analyzer), { limit });
  };
  const numbersOf = async ({ subjects }) => (await snapshot.dictionary.termsOf(subjects)).map(numberOf);
  return inProcess(ENGINE_ALONE, { search, numbersOf, close: release });
}

function throughSparql(repository) {
  const search = async (wanted, limit) => {
    const result = await repository.query(`SELECT ?s ?score {
      ?s search:matches [ search:query ${JSON.stringify(inLuceneSyntax(wanted))} ; search:score ?score ]
    } ORDER BY DESC(?score) LIMIT ${limit}`);
    return result.toArray();
  };
  const numbersOf = (rows) => rows.map((row) => numberOf(row.get('s')));
  return inProcess('Trimaran, through SPARQL', { search, numbersOf, close: () => repository.close() });
}
