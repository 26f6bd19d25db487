/** The HTTP routes are public: one that is added, changed or removed shows here. HEAD and OPTIONS are left out. */
import { expect, test } from 'vitest';
import { trimaranRouter } from '../../src/express.js';
import { routesOfServe, routesRegisteredBy } from '../server/registered-routes.js';

/** `serve` has them at its root, and again below `/repositories/{name}`. Beside them are the files of `/workbench/`. */
const OF_A_REPOSITORY = `
  /                                        GET POST
  /sparql                                  GET POST
  /store                                   GET POST PUT DELETE
  /store/*                                 GET POST PUT DELETE
  /files                                   GET POST PUT DELETE
  /events                                  GET
  /prefixes                                GET
  /examples                                GET
  /indexes                                 GET
  /access                                  GET
  /health                                  GET
  /metrics                                 GET
  /.well-known/void                        GET

  /admin/status                            GET
  /admin/reindex                           POST
  /admin/model                             GET PUT
  /admin/model/graph                       GET POST
  /admin/model/trace                       GET POST
  /admin/model/terms                       GET
  /admin/jobs                              GET
  /admin/jobs/{id}                         GET DELETE
  /admin/queries                           GET
  /admin/queries/{id}                      GET DELETE
  /admin/prefixes                          GET POST PUT PATCH
  /admin/corpus                            GET PUT DELETE
  /admin/backup                            GET
  /admin/verify                            POST
  /admin/openapi.json                      GET

  /api/endpoint                            GET
  /api/endpoint/sparql                     GET POST PUT PATCH DELETE
  /api/endpoint/update                     GET POST PUT PATCH DELETE
  /api/endpoint/format                     GET POST
  /api/endpoint/load                       POST
  /api/endpoint/prefixes                   GET
  /api/endpoint/setprefixes                POST
  /api/endpoint/lucenes                    GET
  /api/endpoint/has_index                  GET
  /api/endpoint/reindex                    GET POST
  /api/endpoint/merge                      GET POST
  /api/endpoint/is_merging                 GET
  /api/endpoint/dump                       GET POST
  /api/endpoint/is_dumping                 GET
`;

const OF_THE_SERVER = `
  /repositories                            GET
  /repositories/{name}                     PUT DELETE
  /repositories/{name}/close               POST

  /admin/users                             GET
  /admin/users/{user}                      GET PUT DELETE
  /admin/users/{user}/tokens               POST
  /admin/users/{user}/tokens/{id}          DELETE
  /admin/users/{user}/grants/{repository}  PUT DELETE
`;

function routesIn(table) {
  const rows = table.split('\n').map((line) => line.trim().split(/ +/));
  return rows.flatMap(([path, ...methods]) => methods.map((method) => ({ method, path })));
}

const sorted = (routes) => routes.map(({ method, path }) => `${path} ${method}`).sort();

test('trimaran serve has the routes of a repository and those of the server', async () => {
  expect(sorted(await routesOfServe())).toEqual(sorted(routesIn(OF_A_REPOSITORY + OF_THE_SERVER)));
});

test('trimaran/express has the routes of a repository', async () => {
  expect(sorted(await routesRegisteredBy(trimaranRouter))).toEqual(sorted(routesIn(OF_A_REPOSITORY)));
});
