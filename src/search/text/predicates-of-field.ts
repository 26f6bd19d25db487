/** The predicates whose values are filed under a field: the field's own, unless it goes elsewhere, and any sent there. */
export function predicatesOfField(field: string, fieldOfPredicate: ReadonlyMap<string, string>): string[] {
  const sent = [...fieldOfPredicate].filter(([, target]) => target === field).map(([predicate]) => predicate);
  return fieldOfPredicate.has(field) ? sent : [field, ...sent];
}
