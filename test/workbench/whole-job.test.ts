/** One user's way from an empty folder to a drawn path, on the built command with LMDB and threads. */
import { expect, onTestFinished } from 'vitest';
import { browserTest, useBrowser } from '../support/browser.js';
import { scratchDirectory } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { editorIn } from './support.js';

const openPage = useBrowser();

const THESAURUS = `@prefix : <http://boats.example/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
:vessel skos:prefLabel "Vessel"@en, "Wasserfahrzeug"@de .
:multihull skos:prefLabel "Multihull"@en, "Mehrrumpfboot"@de ; skos:broader :vessel .
:proa skos:prefLabel "Proa"@en, "Auslegerkanu"@de ; skos:broader :multihull ; skos:related :vessel .`;

const MODEL = `@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
mdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node
  [ mdlc:type mdlc:luceneNode ; search:indexid <urn:german> ; mdlc:luceneLang "de" ],
  [ mdlc:type mdlc:filterNode ;
    mdlc:paramFilter [ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate skos:broader ] ;
    mdlc:paramLink [ mdlc:type mdlc:pathSearchNode ] ] ] .`;

const BREADCRUMB = `SELECT * { SERVICE pathSearch: {
  [] pathSearch:source <http://boats.example/proa> ; pathSearch:target <http://boats.example/vessel> ;
     pathSearch:start ?from ; pathSearch:end ?to ; pathSearch:pathColumn ?path ; pathSearch:edgeColumn ?step .
} }`;

browserTest('upload, edit the model, mend it, apply, search, draw a path and reindex', async () => {
  const server = await serve(['--location', scratchDirectory()]);
  onTestFinished(async () => void (await server.stop()));
  const page = await openPage(server.url);
  const button = (name) => page.getByRole('button', { name });
  const visit = (name) => page.getByRole('navigation').getByRole('link', { name }).click();

  await page.getByRole('link', { name: 'uploading an RDF file' }).click();
  const file = { name: 'boats.ttl', mimeType: 'text/turtle', buffer: Buffer.from(THESAURUS) };
  await page.getByLabel('Drop files here').setInputFiles(file);
  await button(/^Upload/).click();
  await page.getByText(/Loaded 9 statements/).waitFor();

  await visit('Model');
  const model = editorIn(page, /^Model$/);
  await model.replaceText(MODEL.replace('luceneLang', 'lucenLang'));
  await button(/did you mean mdlc:luceneLang/).waitFor();
  await model.replaceText(MODEL);
  await button(/urn:german.*Not built yet/s).waitFor();
  await page.getByText('To be built').waitFor();
  await button('Apply').click();
  await page.getByText('The model is in force. Built 2 indexes').waitFor();

  await visit('Search');
  await page.getByRole('searchbox').pressSequentially('ausleg');
  await page.getByRole('link', { name: /Proa/ }).click();
  await page.getByRole('link', { name: 'Multihull' }).waitFor();

  await visit('Query');
  await editorIn(page, 'SPARQL').replaceText(BREADCRUMB);
  await page.keyboard.press('ControlOrMeta+Enter');
  await button('Proa → Multihull → Vessel').waitFor();
  expect(await button(/→/).count()).toBe(1);

  await visit('Model');
  await button('Reindex all').click();
  await page.getByText(/^Built 2 indexes/).waitFor();
  expect((await server.send('/admin/status')).json().indexes.map(({ entries }) => entries)).toEqual([3, 2]);
});
