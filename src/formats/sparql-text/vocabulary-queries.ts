/** Queries on a store's VoID description for what completion offers. Each selects `?iri` and `?uses`. */
const MOST_TERMS = 5000;

export const MOST_USED_CLASSES = mostUsed('void:classPartition [ void:class ?iri ; void:entities ?count ]');
export const MOST_USED_PREDICATES = mostUsed('void:propertyPartition [ void:property ?iri ; void:triples ?count ]');

function mostUsed(partition: string): string {
  return `
    PREFIX void: <http://rdfs.org/ns/void#>
    PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
    SELECT ?iri (MAX(?count) AS ?uses) FROM <urn:trimaran:void> {
      [] sd:defaultGraph|sd:graph [ ${partition} ] FILTER isIRI(?iri)
    } GROUP BY ?iri ORDER BY DESC(?uses) LIMIT ${MOST_TERMS}`;
}
