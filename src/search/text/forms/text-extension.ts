/** Finds the text searches in a query, at any depth, and puts operators in their place. */
import type { IndexChoice } from '../../../model/node-kind.js';
import { BUILT_IN_PREFIXES } from '../../../rdf/prefixes.js';
import type { Pattern, TriplePattern } from '../../../sparql/algebra/algebra.js';
import { mapChildren, requiredParts } from '../../../sparql/algebra/traverse.js';
import type { Extension } from '../../../sparql/extension.js';
import { isService } from '../../arguments/pattern-terms.js';
import { corpusCounts } from '../corpus/corpus-section.js';
import type { TextSettings } from '../text-settings.js';
import { replaceClaimed } from './claims.js';
import { IndexFinder } from './index-finder.js';
import { claimMatches } from './matches/claim-matches.js';
import { applyModifiers } from './records/apply-modifiers.js';
import { claimPredicates, claimService, type Searchable } from './records/claim-records.js';
import { qleverSyntax } from './records/qlever-syntax.js';
import { claimStatementSearches } from './statements/claim-statement-searches.js';

export function textExtension(indexes: IndexChoice<TextSettings>): Extension {
  return {
    syntax: qleverSyntax,
    rewrite(query, { warn, snapshot }) {
      const finder = new IndexFinder(indexes, query, warn);
      return applyModifiers(rewriteGroup(query, { finder, hasCorpus: corpusCounts(snapshot) !== undefined }), warn);
    },
  };
}

/** The triples of one search may lie anywhere in their group: a BIND or an OPTIONAL may stand between them. */
function rewriteGroup(group: Pattern, searchable: Searchable): Pattern {
  const { finder } = searchable;
  const triples = triplesOfGroup(group);
  const claims = new Map([
    ...claimMatches(triples, finder),
    ...claimStatementSearches(triples, finder),
    ...claimPredicates(triples, searchable),
  ]);

  const rewrite = (pattern: Pattern): Pattern => {
    if (pattern.kind === 'bgp') return claims.size === 0 ? pattern : replaceClaimed(pattern.triples, claims);
    if (isService(pattern, BUILT_IN_PREFIXES.textSearch)) return claimService(pattern, searchable);
    const members = new Set(requiredParts(pattern));
    return mapChildren(pattern, (child) => (members.has(child) ? rewrite(child) : rewriteGroup(child, searchable)));
  };
  return rewrite(group);
}

function triplesOfGroup(pattern: Pattern): readonly TriplePattern[] {
  return pattern.kind === 'bgp' ? pattern.triples : requiredParts(pattern).flatMap(triplesOfGroup);
}
