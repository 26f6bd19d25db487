import { rowsOf } from '../../support/repository.js';

const COLUMNS = 'start ?start; end ?end; pathColumn ?path; edgeColumn ?edge';

/** `parameters` is like `source :a; maxDepth 2`. With null as `edges` the search has no edge pattern. */
export function service(parameters = '', edges = '?start :to ?end') {
  return rawService([COLUMNS, parameters].filter(Boolean).join('; '), edges === null ? '' : `{ ${edges} }`);
}

export function rawService(parameters, rest = '{ ?start :to ?end }') {
  const triples = parameters.split('; ').map((parameter) => `pathSearch:${parameter}`);
  return `SERVICE pathSearch: { [] ${triples.join(' ; ')} . ${rest} }`;
}

/** From `ab bc` to `:a :to :b . :b :to :c .` */
export function graph(edges) {
  return edges
    .split(' ')
    .map(([start, end]) => `:${start} :to :${end} .`)
    .join('\n');
}

/**
 * The paths of a group, sorted, each as its nodes and then the values of `shown`: `a b c | 4,7`.
 * It throws unless paths and edges are numbered from zero without gaps, and each edge starts where the last ended.
 */
export async function pathsOf(repository, group, shown = []) {
  const paths = [];
  for (const row of await rowsOf(repository, `SELECT * { ${group} }`)) {
    const path = (paths[row.path] ??= []);
    if (path[row.edge]) throw new Error(`path ${row.path} has edge ${row.edge} twice`);
    path[row.edge] = row;
  }
  return Array.from(paths, (rows) => describePath(Array.from(rows), shown)).sort();
}

function describePath(rows, shown) {
  if (rows.slice(1).some((row, before) => row.start !== rows[before].end)) throw new Error('a path is broken');
  const nodes = [rows[0].start, ...rows.map((row) => row.end)];
  const values = shown.map((name) => rows.map((row) => row[name] ?? '-').join());
  return [nodes.join(' '), ...values].join(' | ').replaceAll(':', '');
}
