import { DataFactory } from 'n3';
import { compact, EX } from '../support/repository.js';

/** Terms come from another library, as a user's would. */
export const { blankNode, defaultGraph, literal, namedNode, quad, variable } = DataFactory;

/** A model that spares a test of the data alone the work of a text index. */
export const NO_INDEXES = '';

export const ex = (name) => namedNode(EX + name);

export const label = (name, text) => quad(ex(name), ex('label'), literal(text));

export const numbered = (count, from = 0) =>
  Array.from({ length: count }, (_, number) => label(`s${from + number}`, `word${from + number}`));

export function line({ subject, predicate, object, graph }) {
  const terms = graph.termType === 'DefaultGraph' ? [subject, predicate, object] : [subject, predicate, object, graph];
  return terms.map(compact).join(' ');
}

export const lines = (quads) => Array.from(quads, line).sort();

export const contents = async (store) => lines(await store.match().toArray());

export async function search(store, text) {
  const result = await store.query('SELECT ?s { ?s search:matches [ search:query ?text ] }', { bindings: { text } });
  return (await result.toArray()).map((row) => compact(row.get('s'))).sort();
}
