/** Feeds the editor's completion from the store. */
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  startCompletion,
} from '@codemirror/autocomplete';
import { type EditorView, keymap } from '@codemirror/view';
import {
  type KnownIri,
  spotAtEndOf,
  suggestionsFor,
  type Vocabulary,
} from '../../../../formats/sparql-text/suggestions.js';
import { MOST_USED_CLASSES, MOST_USED_PREDICATES } from '../../../../formats/sparql-text/vocabulary-queries.js';
import { Problem } from '../../../api/problem.js';
import { select } from '../../../api/sparql.js';
import { indexes, prefixes, revision } from '../../../api/store-facts.js';
import { formatCount } from '../../../components/amounts.js';

type StoredTerms = Pick<Vocabulary, 'classes' | 'predicates'>;

let stored: StoredTerms = { classes: [], predicates: [] };
let requestedRevision: number | undefined;
/** Where suggestions were last wanted. A large store takes long to count, so its terms join the list later. */
let waiting: CompletionContext | undefined;

/** Tab takes a suggestion while there is a list, and otherwise leaves the editor. */
export const completion = [
  autocompletion({
    override: [complete],
    icons: false,
    activateOnCompletion: ({ type, apply }) => type === 'namespace' && !apply,
  }),
  keymap.of([{ key: 'Tab', run: acceptCompletion }]),
];

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const spot = spotAtEndOf(state.sliceDoc(0, pos));
  if (!spot) return null;
  const hasFewChoices = spot.expected === 'class' || spot.expected === 'index';
  if (spot.from === pos && !explicit && !hasFewChoices) return null;

  void renewStoredTerms();
  const ids = indexes.value.flatMap(({ id, type }) => (id === undefined ? [] : [{ iri: id, detail: `${type} index` }]));
  const all = suggestionsFor(state.doc.toString(), spot, { ...stored, prefixes: prefixes.value, indexes: ids });
  const typed = state.sliceDoc(spot.from, pos);
  const options = all.filter(({ label, apply }) => (apply ?? label) !== typed);
  // After a whole word, Enter has to start a new line.
  if (options.length < all.length && !typed.endsWith(':') && !explicit) return null;
  waiting = context;
  return { from: spot.from, options };
}

async function renewStoredTerms(): Promise<void> {
  if (requestedRevision === revision.value) return;
  const forRevision = (requestedRevision = revision.value);
  try {
    const classes = await mostUsed(MOST_USED_CLASSES);
    const predicates = await mostUsed(MOST_USED_PREDICATES);
    if (forRevision !== requestedRevision) return;
    stored = { classes, predicates };
  } catch (error) {
    // The editor works without them. A count that has passed a limit would do so again.
    if (error instanceof Problem && error.status === 0) requestedRevision = undefined;
    return;
  }
  if (waiting?.view && isStillAt(waiting.view, waiting)) startCompletion(waiting.view);
}

function isStillAt({ hasFocus, state }: EditorView, asked: CompletionContext): boolean {
  return hasFocus && state.doc === asked.state.doc && state.selection.main.head === asked.pos;
}

async function mostUsed(query: string): Promise<KnownIri[]> {
  const { rows } = await select(query);
  return rows.flatMap(({ iri, uses }) => (iri ? [{ iri: iri.value, detail: formatCount(Number(uses?.value)) }] : []));
}
