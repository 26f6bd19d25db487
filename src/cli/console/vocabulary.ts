/** The names in a store, for completion. */
import { readResults } from '../../formats/results/read-results.js';
import type { KnownIri, Vocabulary } from '../../formats/sparql-text/suggestions.js';
import { MOST_USED_CLASSES, MOST_USED_PREDICATES } from '../../formats/sparql-text/vocabulary-queries.js';
import { decodeText } from '../../host/files.js';
import { COMMON_PREFIXES } from '../../rdf/prefixes.js';
import { bytesOf } from '../output/print-answer.js';
import type { Target } from '../target/target.js';
import type { Session } from './session.js';

export const NO_VOCABULARY: Vocabulary = { prefixes: {}, classes: [], predicates: [], indexes: [] };

const RESULTS_JSON = 'application/sparql-results+json';

/** Another server has no description to ask, and may be far too large to count. */
const sampleOf = (pattern: string) => `SELECT DISTINCT ?iri { SELECT ?iri { ${pattern} } LIMIT 10000 }`;

/** Tells each part as soon as it is known. */
export async function readVocabulary(
  session: Session,
  signal: AbortSignal,
  learn: (part: Partial<Vocabulary>) => void,
): Promise<void> {
  const { isTrimaran } = session;
  const learnFrom = async (target: Target) => {
    learn({ prefixes: isTrimaran ? await target.prefixes() : COMMON_PREFIXES });
    learn({ classes: await irisOf(target, isTrimaran ? MOST_USED_CLASSES : sampleOf('?s a ?iri'), signal) });
    learn({ predicates: await irisOf(target, isTrimaran ? MOST_USED_PREDICATES : sampleOf('?s ?iri ?o'), signal) });
  };
  await session.read(signal, learnFrom, { quiet: true });
}

async function irisOf(target: Target, text: string, signal: AbortSignal): Promise<KnownIri[]> {
  const response = await target.query({ text, accept: RESULTS_JSON }, signal);
  const answer = await readResults(
    await decodeText(
      bytesOf(response, () => undefined),
      'the answer',
    ),
    RESULTS_JSON,
  );
  const iris: KnownIri[] = [];
  if (answer.form === 'ask') return iris;
  for await (const { columns } of answer.batches) {
    for (const term of columns[0]) if (term?.termType === 'NamedNode') iris.push({ iri: term.value });
  }
  return iris;
}
