/** The routes as express was told them, so that a test of all routes cannot miss one. */
import { Router } from 'express';
import { vi } from 'vitest';
import { repositoryEndpoint } from '../../src/host/repository-endpoint.js';
import { Repository } from '../../src/index.js';
import { startServer } from '../../src/server/start-server.js';

/** Those that express is given as patterns. */
const PATTERN_PATHS = ['/store/*', '/repositories/{name}', '/repositories/{name}/close'];

export function samplePath(path) {
  return path.replace(/\{\w+\}|\*/g, 'some-id');
}

/** Each method and path that gets a handler while `start` runs. It is given a repository, and gives something to close. */
export async function routesRegisteredBy(start) {
  const repository = await Repository.open();
  const spy = vi.spyOn(Router.prototype, 'route');
  try {
    await (await start(repository)).close();
    const routes = spy.mock.results.flatMap(({ value }) => methodsOf(value));
    return [...new Map(routes.map((route) => [`${route.method} ${route.path}`, route])).values()];
  } finally {
    spy.mockRestore();
    await repository.close();
  }
}

export function routesOfServe() {
  const options = { host: '127.0.0.1', port: 0, onFault: console.error };
  return routesRegisteredBy((repository) => startServer(repositoryEndpoint(repository), options));
}

let sampled;

/** Those of `serve`, with paths that can be requested. */
export function registeredRoutes() {
  sampled ??= routesOfServe().then((routes) => routes.map(({ method, path }) => ({ method, path: samplePath(path) })));
  return sampled;
}

function methodsOf(route) {
  const path =
    typeof route.path === 'string'
      ? route.path.replace(/:(\w+)/g, '{$1}')
      : PATTERN_PATHS.find((candidate) => route.path.test(candidate));
  if (!path) throw new Error(`PATTERN_PATHS lacks a path for ${route.path}`);
  const methods = Object.keys(route.methods).filter((method) => method !== '_all');
  return methods.map((method) => ({ method: method.toUpperCase(), path }));
}
