/** The IRIs of the standard vocabularies that the store itself gives a meaning to. */

export const RDF_NAMESPACE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema#';

/** Maps each local name to its full IRI. */
export function vocabulary<const Name extends string>(
  namespace: string,
  names: readonly Name[],
): Readonly<Record<Name, string>> {
  return Object.fromEntries(names.map((name) => [name, namespace + name])) as Record<Name, string>;
}

export const RDF = vocabulary(RDF_NAMESPACE, ['type', 'first', 'rest', 'nil', 'langString']);

export const XSD = vocabulary(XSD_NAMESPACE, [
  'string',
  'boolean',
  'integer',
  'decimal',
  'float',
  'double',
  'dateTime',
  'date',
  'time',
  'gYear',
  'gYearMonth',
  'duration',
  'dayTimeDuration',
  'yearMonthDuration',
]);
