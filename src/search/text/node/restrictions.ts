/** What a text node's own properties keep out of its index. */
import type { NodeProperties } from '../../../model/node-schema.js';
import type { TripleFilter } from '../../../model/triple-filter.js';
import { MDLC } from '../../../model/vocabulary.js';
import { namedNode } from '../../../rdf/terms.js';
import { RDF } from '../../../rdf/vocabulary.js';
import { predicatesOfField } from '../engine-rules.js';
import { type LuceneParameters, splitAtSpaces } from './lucene-parameters.js';

export interface Restrictions {
  readonly filter?: TripleFilter;
  readonly fieldOfPredicate: ReadonlyMap<string, string>;
}

export function readRestrictions(properties: NodeProperties, parameters: LuceneParameters): Restrictions {
  const fieldEntries = iriEntries(parameters, 'indexedfields');
  const isListing = ([key]: readonly [string, string]) => key.startsWith('index.');
  const fieldOfPredicate = new Map(fieldEntries.filter((entry) => !isListing(entry)));
  const fields = fieldEntries.filter(isListing).map(([, field]) => field);
  const predicates = fields.flatMap((field) => predicatesOfField(field, fieldOfPredicate));
  const languages = readLanguages(properties, parameters);
  const types = iriEntries(parameters, 'indexedtypes').map(typeFilter);

  const filters: TripleFilter[] = [];
  if (languages.length > 0) filters.push({ kind: 'language', languages, untagged: false });
  if (fields.length > 0) filters.push({ kind: 'predicate', predicates });
  if (types.length > 0) filters.push({ kind: 'any', filters: types });
  return { filter: filters.length > 0 ? { kind: 'all', filters } : undefined, fieldOfPredicate };
}

function readLanguages(properties: NodeProperties, parameters: LuceneParameters): string[] {
  const written = [...properties.strings(MDLC.luceneLang), ...properties.strings(MDLC.languageFilterLang)];
  return splitAtSpaces((parameters.string('indexedlang') ?? written.join(' ')).toLowerCase());
}

function typeFilter([predicate, types]: readonly [string, string]): TripleFilter {
  return {
    kind: 'type',
    predicate: predicate === 'a' ? RDF.type : predicate,
    types: splitAtSpaces(types).map((iri) => namedNode(iri)),
    passesTyping: true,
  };
}

/** An unescaped colon ends a key, which would silently leave the index empty. */
function iriEntries(parameters: LuceneParameters, key: 'indexedfields' | 'indexedtypes'): [string, string][] {
  const entries = [...parameters.entries(key)];
  for (const [name, value] of entries) {
    if (value === '') parameters.error(key, `gives no IRI for "${name}"`);
    else if (name !== 'a' && !name.startsWith('index.') && !name.includes(':')) {
      parameters.error(key, `has the key "${name}", which is no IRI; write each colon in a key as \\:`);
    }
  }
  return entries;
}
