/**
 * The fields that name a document instead of holding its words: `uri` is the subject, `context` is the graph or `null`,
 * and `id` is both with a bar between. Their values are not analyzed.
 */
const IDENTITY_FIELDS = ['uri', 'context', 'id'] as const;

export type IdentityField = (typeof IDENTITY_FIELDS)[number];

export function isIdentityField(field: string | undefined): field is IdentityField {
  return IDENTITY_FIELDS.some((name) => name === field);
}
