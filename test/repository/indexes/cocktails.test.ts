import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LmdbBackend } from '../../../src/storage/backends/lmdb/lmdb-backend.js';
import { openRepository, rowsOf, update } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

const DATA = process.env.TRIMARAN_DATA;
const typeIri = (type) => `<http://vocabulary.semantic-web.at/cocktail-ontology/${type}>`;

const indexOf = (type, id, more = '') => `[ mdlc:type mdlc:luceneNode ; search:indexid :${id} ;
  mdlc:luceneReindexQuery "SELECT * { ?s ?p ?o ; a ${typeIri(type)} } ORDER BY ?s" ; ${more} ]`;

const byLanguage = (type) => `[ mdlc:type mdlc:linkedSailNode ; mdlc:node
  ${indexOf(type, `${type}_en`, 'mdlc:luceneLang "en"')} , ${indexOf(type, `${type}_fr`, 'mdlc:luceneLang "fr"')} ]`;

const byType = (nodeOf) => `[ mdlc:type mdlc:multiFilterNode ; mdlc:typeFilterPredicate rdf:type ; mdlc:node
  ${['Cocktail', 'Drinkware'].map((type) => `[ mdlc:typeFilterObject ${typeIri(type)} ; mdlc:node ${nodeOf(type)} ]`)} ]`;

async function expectMargaritas(repository, expected) {
  const counts = {};
  for (const id of Object.keys(expected)) {
    const search = `search:query "margarita" ; search:property rdfs:label ; search:indexid :${id}`;
    counts[id] = (await rowsOf(repository, `SELECT ?s { ?s search:matches [ ${search} ] }`)).length;
  }
  expect(counts).toEqual(expected);
}

describe.skipIf(!DATA)('margaritas, after a load, a reindex, a restart and an insert', () => {
  test.for([
    {
      name: 'in one index',
      node: '[ mdlc:type mdlc:luceneNode ; search:indexid :all ]',
      found: { all: 3 },
      then: { all: 4 },
    },
    {
      name: 'by type',
      node: byType((type) => indexOf(type, type)),
      found: { Cocktail: 2, Drinkware: 1 },
      then: { Cocktail: 3, Drinkware: 1 },
    },
    {
      name: 'by type and language',
      node: byType(byLanguage),
      found: { Cocktail_en: 2, Cocktail_fr: 0 },
      then: { Cocktail_en: 3, Cocktail_fr: 0 },
    },
  ])('$name', async ({ node, found, then }) => {
    const directory = scratchDirectory();
    const open = async (model) => openRepository({ backend: await LmdbBackend.open(directory), model });

    const first = await open(`mdlc:main mdlc:node ${node} .`);
    await first.load({ name: 'cocktails.nt', content: createReadStream(join(DATA, 'cocktails.nt')) });
    await expectMargaritas(first, found);
    await first.reindex();
    await expectMargaritas(first, found);
    await first.close();

    const second = await open();
    await expectMargaritas(second, found);
    await update(second, `INSERT DATA { :frozen a ${typeIri('Cocktail')} ; rdfs:label "Frozen Margarita"@en }`);
    await expectMargaritas(second, then);
  });
});
