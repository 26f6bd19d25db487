import { CORPUS_SECTION, corpusTrees } from '../../search/text/corpus/corpus-section.js';
import type { Snapshot } from '../../store/snapshot.js';
import { type TermUses, usesInQuads } from '../../store/terms/term-uses.js';

/** All primary data that holds ids of terms. The dictionary must keep these, and may drop any other. */
export function termUsesIn(snapshot: Snapshot): TermUses {
  const { mentionsByEntity } = corpusTrees(snapshot.section(CORPUS_SECTION));
  return { ...usesInQuads(snapshot.quads), 'corpus entity': mentionsByEntity };
}
