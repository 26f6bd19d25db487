/** The query forms that qEndpoint has besides its text search. None needs an index. */
import type { Pattern } from '../../sparql/algebra/algebra.js';
import { rewritePattern, subpatterns } from '../../sparql/algebra/traverse.js';
import type { QueryContext } from '../../sparql/extension.js';
import { claimLabels } from './labels/claim-labels.js';
import { isLabelService } from './labels/label-request.js';
import { claimSplits, isSplit } from './split.js';

const DEFAULT_LANGUAGES = ['en'];

export function rewriteQEndpointForms(query: Pattern, { languages = DEFAULT_LANGUAGES }: QueryContext): Pattern {
  const parts = subpatterns(query);
  const hasSplit = parts.some((part) => part.kind === 'bgp' && part.triples.some(isSplit));
  const pattern = hasSplit ? rewritePattern(query, (part) => (part.kind === 'bgp' ? claimSplits(part) : part)) : query;
  return parts.some(isLabelService) ? claimLabels(pattern, languages) : pattern;
}
