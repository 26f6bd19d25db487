import { onTestFinished } from 'vitest';
import { numberedTriples } from '../../support/product.js';
import { scratchDirectory } from '../../support/scratch.js';

export const INSERT = { text: 'INSERT DATA { <urn:a> <urn:p> 1 }' };

/** A store of a thousand numbered triples. */
export async function openOn(threads, options = {}) {
  const { endpoint } = await threads.open({ location: scratchDirectory(), ...options });
  onTestFinished(() => endpoint.close());
  await endpoint.load({ sources: [{ content: numberedTriples(1000) }] });
  return endpoint;
}

export async function linesOf({ first, rest = [] }) {
  const parts = [first.bytes];
  for await (const { bytes } of rest) parts.push(bytes);
  return Buffer.concat(parts).toString().trim().split('\r\n').slice(1);
}

export const start = (endpoint, text) => endpoint.query({ text, accept: 'text/csv' });
export const select = async (endpoint, text) => linesOf(await start(endpoint, text));
