/** Feeds the editor's completion from the store. */
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { keymap } from '@codemirror/view';
import { select } from '../../../api/sparql.js';
import { indexes, prefixes, revision } from '../../../api/store-facts.js';
import { formatCount } from '../../../components/amounts.js';
import { type KnownIri, spotAtEndOf, suggestionsFor, type Vocabulary } from './suggestions.js';

const MOST_TERMS = 5000;
/** A large store takes long to count. Until it has, the rest is offered. */
const PATIENCE_MILLISECONDS = 1000;

type StoredTerms = Pick<Vocabulary, 'classes' | 'predicates'>;

let stored: StoredTerms = { classes: [], predicates: [] };
let renewal: { readonly revision: number; readonly waited: Promise<unknown> } | undefined;

/** Tab takes a suggestion while there is a list, and otherwise leaves the editor. */
export const completion = [
  autocompletion({ override: [complete], icons: false }),
  keymap.of([{ key: 'Tab', run: acceptCompletion }]),
];

async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
  const spot = spotAtEndOf(state.sliceDoc(0, pos));
  if (!spot) return null;
  const hasFewChoices = spot.expected === 'class' || spot.expected === 'index';
  if (spot.from === pos && !explicit && !hasFewChoices) return null;

  if (spot.expected !== 'variable' && spot.expected !== 'declaration') await renewStoredTerms();
  const ids = indexes.value.flatMap(({ id, type }) => (id === undefined ? [] : [{ iri: id, detail: `${type} index` }]));
  const options = suggestionsFor(state.doc.toString(), spot, { ...stored, prefixes: prefixes.value, indexes: ids });
  // After a whole word, Enter has to start a new line.
  const typed = state.sliceDoc(spot.from, pos);
  if (!explicit && !typed.endsWith(':') && options.some(({ label }) => label === typed)) return null;
  return { from: spot.from, options };
}

function renewStoredTerms(): Promise<unknown> {
  if (renewal?.revision !== revision.value) {
    const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS));
    renewal = { revision: revision.value, waited: Promise.race([readStoredTerms(revision.value), patience]) };
  }
  return renewal.waited;
}

async function readStoredTerms(forRevision: number): Promise<void> {
  try {
    const classes = await mostUsed('void:classPartition [ void:class ?iri ; void:entities ?count ]');
    const predicates = await mostUsed('void:propertyPartition [ void:property ?iri ; void:triples ?count ]');
    if (forRevision === revision.value) stored = { classes, predicates };
  } catch {
    // The count has passed a limit, and would again. The editor works without it.
  }
}

async function mostUsed(partition: string): Promise<KnownIri[]> {
  const { rows } = await select(`
    PREFIX void: <http://rdfs.org/ns/void#>
    PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
    SELECT ?iri (MAX(?count) AS ?uses) FROM <urn:trimaran:void> {
      [] sd:defaultGraph|sd:graph [ ${partition} ] FILTER isIRI(?iri)
    } GROUP BY ?iri ORDER BY DESC(?uses) LIMIT ${MOST_TERMS}`);
  return rows.flatMap(({ iri, uses }) => (iri ? [{ iri: iri.value, detail: formatCount(Number(uses?.value)) }] : []));
}
