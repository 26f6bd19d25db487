/** The example data, model and search that ship in the package. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Endpoint } from '../host/endpoint.js';
import { fileChunks } from '../host/files.js';
import { shellWord } from './shell-word.js';

export const DEMO_MODEL = examplePath('model.ttl');
export const DEMO_EXAMPLES = examplePath('queries');

export function createDemoLocation(): { location: string; remove: () => void } {
  const location = mkdtempSync(join(tmpdir(), 'trimaran-demo-'));
  return { location, remove: () => rmSync(location, { recursive: true, force: true }) };
}

export async function loadDemo(endpoint: Endpoint): Promise<void> {
  const name = examplePath('countries.ttl');
  await endpoint.load({ sources: [{ name, content: fileChunks(name) }] });
}

export function describeDemo(url: string): string {
  const lines = readFileSync(examplePath('queries/search.rq'), 'utf8').split('\n');
  const search = lines.filter((line) => line.trim() !== '' && !line.trim().startsWith('#')).join('\n');
  return `

The demo holds the world's countries and their borders. Try a search:

curl ${shellWord(`${url}/sparql`)} -H 'Accept: text/plain' --data-urlencode ${shellWord(`query=\n${search}`)}
`;
}

function examplePath(name: string): string {
  return fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
}
