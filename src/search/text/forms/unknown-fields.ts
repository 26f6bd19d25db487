import { isIdentityField } from '../query/identity-fields.js';
import { soughtLeaves, type TextQuery } from '../query/text-query.js';

/** A field that is no IRI matches nothing. That surprises those who wrote `label:pear`, or a title with a colon. */
export function warnAboutUnknownFields(
  query: TextQuery,
  hasIdentityFields: boolean,
  warn: (message: string) => void,
): void {
  for (const field of new Set(soughtLeaves(query).map((leaf) => leaf.field))) {
    if (field === undefined || field.includes(':') || (hasIdentityFields && isIdentityField(field))) continue;
    warn(
      `the field '${field}' matches nothing: a field is a predicate's whole IRI, and a plain colon is written '\\:'`,
    );
  }
}
