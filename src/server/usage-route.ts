import type { RequestHandler } from 'express';
import { publicPath } from './public-address.js';

/** What `/` answers when it is asked nothing. */
export function usageRoute(publicUrl: URL | undefined): RequestHandler {
  const root = publicPath(publicUrl);
  const usage = `This is a Trimaran SPARQL endpoint.

Query     GET  ${root}/sparql?query=...    or POST it as application/sparql-query
Update    POST ${root}/sparql              as application/sparql-update
Add RDF   POST ${root}/store?default       or ?graph=IRI; PUT replaces, DELETE removes
Download  GET  ${root}/store               or one graph, with ?default or ?graph=IRI
Describe  GET  ${root}/.well-known/void    the graphs, classes and properties, with counts
Prefixes  GET  ${root}/prefixes            PUT ${root}/admin/prefixes replaces them
Model     GET  ${root}/admin/model         PUT replaces it; add ?dry-run to see what that would do
Corpus    PUT  ${root}/admin/corpus        a form with the files words and docs; DELETE removes it
Reindex   POST ${root}/admin/reindex[?index=ID]
Backup    GET  ${root}/admin/backup        POST ${root}/admin/verify checks the store
Status    GET  ${root}/admin/status, ${root}/admin/queries, ${root}/health, ${root}/metrics
Rights    GET  ${root}/access              what your request may do
qEndpoint      ${root}/api/endpoint/...    its routes, as it has them
More      GET  ${root}/admin/openapi.json  every admin route

Try       ${root}/sparql?format=table&query=SELECT+*+{?s+?p+?o}+LIMIT+10
`;
  return (_request, response) => void response.type('text/plain').send(usage);
}
