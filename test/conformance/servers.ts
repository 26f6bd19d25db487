import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '../support/server.js';

const started = [];
const locations = [];

function startServer() {
  const location = mkdtempSync(join(tmpdir(), 'trimaran-conformance-'));
  locations.push(location);
  return serve(['--location', location, '--allow-remote', '127.0.0.1']);
}

/** Emptied servers on loopback that may call each other and nothing else. They start when first asked for. */
export async function emptyServers(count) {
  while (started.length < count) started.push(startServer());
  const servers = await Promise.all(started.slice(0, count));
  for (const server of servers) expectSuccess(await server.update('DROP ALL'));
  return servers;
}

export async function stopServers() {
  await Promise.allSettled(started.splice(0).map(async (server) => (await server).stop()));
  for (const location of locations.splice(0)) rmSync(location, { recursive: true, force: true });
}

export function expectSuccess(response) {
  if (response.status >= 300) throw new Error(`HTTP ${response.status}: ${response.text}`);
  return response;
}

/** Adds Turtle to a named graph, or to the default graph. */
export async function postTurtle(server, turtle, graph = undefined) {
  const target = graph ? `graph=${encodeURIComponent(graph)}` : 'default';
  expectSuccess(await server.post(`/store?${target}`, 'text/turtle', turtle));
}
