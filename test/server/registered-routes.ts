import express from 'express';
import { vi } from 'vitest';
import { repositoryEndpoint } from '../../src/host/repository-endpoint.js';
import { Repository } from '../../src/repository/repository.js';
import { OPERATIONS } from '../../src/server/openapi/operations.js';
import { startServer } from '../../src/server/start-server.js';

/** express does not keep the path at which a router is mounted, so these are tried. */
const MOUNTS = ['/admin', '/api/endpoint', '/repositories'];

/** A route whose path is a pattern is visited at those of these that it matches. */
const SAMPLES = ['/store', '/store/graph', ...OPERATIONS.map(({ path }) => samplePath(path))];

export function samplePath(template) {
  return template.replace(/\{\w+\}|:\w+/g, 'some-id');
}

/** Each method and path that express has a handler for, in the built product. */
export async function registeredRoutes() {
  const init = vi.spyOn(express.application, 'init');
  const repository = await Repository.open();
  const server = await startServer(repositoryEndpoint(repository), {
    host: '127.0.0.1',
    port: 0,
    onFault: console.error,
  });
  const [app] = init.mock.contexts;
  init.mockRestore();
  await server.close();
  await repository.close();
  return routesIn(app.router, '');
}

function routesIn(router, base) {
  return router.stack.flatMap((layer) => {
    if (layer.route) return routesOf(layer.route, base);
    if (!layer.handle.stack) return [];
    if (base === '/repositories') return []; // the same routes again, for another repository
    const mount = layer.slash ? '' : MOUNTS.find((path) => layer.match(path));
    if (mount === undefined) throw new Error(`a router below "${base}/" is mounted at a path that MOUNTS lacks`);
    return routesIn(layer.handle, base + mount);
  });
}

function routesOf(route, base) {
  const methods = Object.keys(route.methods).filter((method) => method !== '_all');
  const paths = [route.path].flat().flatMap((path) => {
    if (typeof path === 'string') return samplePath(path);
    const samples = base === '/repositories' ? ['/some-id', '/some-id/close'] : SAMPLES;
    const matches = samples.filter((sample) => path.test(sample));
    if (matches.length === 0) throw new Error(`${path} below "${base}/" is not described in admin/operations.ts`);
    return [...new Set(matches)];
  });
  return paths.flatMap((path) => methods.map((method) => ({ method: method.toUpperCase(), path: base + path })));
}
