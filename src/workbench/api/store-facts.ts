/** What every page knows about the store and the user. */
import { batch, computed, signal } from '@preact/signals';
import { IriShortener } from '../../formats/iri-shortener.js';
import { isPlainLocalName } from '../../formats/term-syntax.js';
import type { ModelInForce } from '../../host/endpoint.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import type { Rights } from '../../server/access/access.js';
import { Problem } from './problem.js';
import { requestJson, token } from './request.js';
import { ask } from './sparql.js';

const HAS_DATA = 'ASK { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';

/** Nothing until the server has answered. */
export const rights = signal<Rights | undefined>(undefined);
export const mayWrite = computed(() => rights.value?.may.write === true);
/** To look at what is under `/admin`. */
export const mayInspect = computed(() => rights.value?.may.admin === true);
/** To change the model, the indexes or the prefixes. */
export const mayAdminister = computed(() => mayInspect.value && mayWrite.value);

export const prefixes = signal<Prefixes>({});
export const indexes = signal<ModelInForce['indexes']>([]);
export const isEmpty = signal(false);
/** Counts the refreshes. Whatever shows the store's contents depends on it. */
export const revision = signal(0);

const shortener = computed(() => new IriShortener(prefixes.value, isPlainLocalName));

export function prefixedName(iri: string): string | undefined {
  return shortener.value.shorten(iri);
}

/** Call it after signing in or out, and after each change of the data, the prefixes or the model. */
export async function refreshFacts(): Promise<void> {
  const newRights = await readRights();
  const [newPrefixes, newIndexes, hasData] = newRights.may.read
    ? await Promise.all([
        requestJson<Prefixes>('prefixes'),
        requestJson<ModelInForce['indexes']>('indexes'),
        ask(HAS_DATA),
      ])
    : [{}, [], true];
  batch(() => {
    rights.value = newRights;
    prefixes.value = newPrefixes;
    indexes.value = newIndexes;
    isEmpty.value = !hasData;
    revision.value++;
  });
}

/** A token that is no longer good is dropped, so that the user can give another. */
async function readRights(): Promise<Rights> {
  try {
    return await requestJson<Rights>('access');
  } catch (error) {
    if (!(error instanceof Problem) || error.status !== 401 || !token.value) throw error;
    token.value = '';
    return readRights();
  }
}
