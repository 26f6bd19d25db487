import { vi } from 'vitest';
import { writeFile } from '../../support/product.js';
import { withPrefixes } from '../../support/repository.js';
import { scratchDirectory } from '../../support/scratch.js';

export const ASYNC = { prefer: 'respond-async' };
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** One text index for each name, with the id `urn:NAME`. Each but `all` holds one predicate, `urn:NAME`. */
export function modelOf(...names) {
  const nodes = names.map((name) => {
    const index = `[ mdlc:type mdlc:luceneNode ; search:indexid <urn:${name}> ]`;
    const filter = `[ mdlc:type mdlc:predicateFilter ; mdlc:typeFilterPredicate <urn:${name}> ]`;
    return name === 'all'
      ? index
      : `[ mdlc:type mdlc:filterNode ; mdlc:paramFilter ${filter} ; mdlc:paramLink ${index} ]`;
  });
  return withPrefixes(`\nmdlc:main mdlc:node [ mdlc:type mdlc:linkedSailNode ; mdlc:node ${nodes.join(', ')} ] .\n`);
}

export function withModelCalls(server) {
  const status = async () => (await server.send('/admin/status')).json();
  return {
    ...server,
    status,
    names: async () => (await status()).indexes.map(({ id }) => id.replace('urn:', '')),
    put: (body, query = '', headers = {}) => server.send(`/admin/model${query}`, { method: 'PUT', body, headers }),
    async count(index, words) {
      const search = `?s search:matches [ search:indexid <urn:${index}> ; search:query "${words}" ]`;
      return Number((await server.select(`SELECT (COUNT(DISTINCT ?s) AS ?n) { ${search} }`))[0].n);
    },
  };
}

export function locationWith(model) {
  const location = scratchDirectory();
  return { location, file: writeFile(location, 'repo_model.ttl', model) };
}
