/** SERVICE, with each endpoint that a test names replaced by a server of this run. */
import { parseAnswer, RESULTS_MEDIA_TYPES } from './answers.js';
import { assertSameAnswer } from './compare.js';
import { readText } from './files.js';
import { emptyServers, expectSuccess, postTurtle } from './servers.js';

const ENDPOINT_IRI = /http:\/\/[\w.]+\/sparql(?=[<>])/g;

export async function runFederationTest({ entry }) {
  const action = entry.get('action');
  const services = action.all('serviceData');
  const [local, ...remotes] = await emptyServers(1 + services.length);

  const urls = new Map(services.map((service, at) => [service.get('endpoint').value, `${remotes[at].url}/sparql`]));
  // An endpoint that the test gives no data for is meant to fail.
  const urlOf = (endpoint) => urls.get(endpoint) ?? `${local.url}/no-such-endpoint`;
  const readLocalized = (file) => readText(file.value).replace(ENDPOINT_IRI, urlOf);

  for (const file of action.all('data')) await postTurtle(local, readLocalized(file));
  for (const [at, service] of services.entries()) await postTurtle(remotes[at], readLocalized(service.get('data')));

  const { srx } = RESULTS_MEDIA_TYPES;
  const { text } = expectSuccess(await local.query(readLocalized(action.get('query')), { accept: srx }));
  assertSameAnswer(await parseAnswer(text, srx), await parseAnswer(readLocalized(entry.get('result')), srx));
}
