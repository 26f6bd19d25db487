/** The example data, model and search that ship in the package. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Endpoint } from '../../host/endpoint.js';
import { fileChunks } from '../../host/files.js';
import { packagePath } from '../../host/own-package.js';
import { shellWord } from '../output/shell-word.js';

export const DEMO_MODEL = packagePath('examples', 'model.ttl');
export const DEMO_EXAMPLES = packagePath('examples', 'queries');

export function createDemoLocation(): { location: string; remove: () => void } {
  const location = mkdtempSync(join(tmpdir(), 'trimaran-demo-'));
  return { location, remove: () => rmSync(location, { recursive: true, force: true }) };
}

export async function loadDemo(endpoint: Endpoint): Promise<void> {
  const name = packagePath('examples', 'countries.ttl');
  await endpoint.load({ sources: [{ name, content: fileChunks(name) }] });
}

export function describeDemo(url: string): string {
  const lines = readFileSync(packagePath('examples', 'queries/search.rq'), 'utf8').split('\n');
  const search = lines.filter((line) => line.trim() !== '' && !line.trim().startsWith('#')).join('\n');
  return `

The demo holds the world's countries and their borders. Try a search:

curl ${shellWord(`${url}/sparql`)} -H 'Accept: text/plain' --data-urlencode ${shellWord(`query=\n${search}`)}
`;
}
