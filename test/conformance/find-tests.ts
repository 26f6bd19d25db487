import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseWithN3, readText } from './files.js';
import { Resource } from './resource.js';

const MANIFEST_FILE = /manifest[^/\\]*\.ttl$/;

/** The entries of every manifest under the folder, whether or not another manifest includes it. */
export function findTests(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => MANIFEST_FILE.test(file));
  return files.sort().flatMap((file) => testsOf(folder, file));
}

function testsOf(folder, file) {
  const iri = pathToFileURL(join(folder, file)).href;
  const suite = dirname(iri).split('/').slice(-2).join('/');
  const manifests = Resource.allOfType(parseWithN3(readText(iri), iri), 'Manifest');
  if (manifests.length === 0) throw new Error(`${file} holds no manifest`);

  return manifests.flatMap((manifest) =>
    manifest.list('entries').map((entry) => ({
      suite,
      id: `${suite}#${entry.term.termType === 'BlankNode' ? entry.get('name').value : entry.localName}`,
      type: entry.get('type')?.localName,
      entry,
      manifest,
    })),
  );
}
