import { excerpt, FORBIDDEN_IN_IRI } from '../../formats/readers/problems.js';
import { QueryError, UsageError } from '../../rdf/errors.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { blankNode, namedNode, type Term } from '../../rdf/terms.js';
import { subpatterns } from '../../sparql/algebra/traverse.js';
import { parseSparql } from '../../sparql/parse-sparql.js';

/** A term as in SPARQL, or an IRI without its brackets. A known prefix goes before a scheme of the same name. */
export function parseTerm(text: string, name: string, prefixes: Prefixes): Term {
  if (/^_:\S+$/.test(text)) return blankNode(text.slice(2));
  if (isAbsoluteIri(text) && !FORBIDDEN_IN_IRI.test(text)) {
    const [prefix] = text.split(':', 1);
    const local = text.slice(prefix.length + 1);
    return namedNode(Object.hasOwn(prefixes, prefix) && !local.startsWith('//') ? prefixes[prefix] + local : text);
  }
  const terms = sparqlTermsIn(text, prefixes);
  if (terms.length === 1 && terms[0]) return terms[0];
  throw new UsageError(
    `the ${name} must be an IRI, a prefixed name, _:label or a literal such as "pear"@en, not ${excerpt(text)}`,
  );
}

function sparqlTermsIn(text: string, prefixes: Prefixes): (Term | undefined)[] {
  try {
    const query = parseSparql(`ASK {} VALUES ?term { ${text}\n}`, { prefixes });
    const parts = query.form === 'update' ? [] : subpatterns(query.pattern);
    return parts.flatMap((part) => (part.kind === 'values' ? part.rows.flat() : []));
  } catch (error) {
    if (error instanceof QueryError) return [];
    throw error;
  }
}
