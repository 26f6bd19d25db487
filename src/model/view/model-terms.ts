/** The vocabulary of models with what the schemas say of it, for an editor to offer. */
import type { NodeKind } from '../node-kind.js';
import { type NodeSchema, PAIR_SCHEMA } from '../node-schema.js';
import { BRANCH_SCHEMA, FILTER_SCHEMAS, MAIN_SCHEMA, STRUCTURE_SCHEMAS } from '../structure-schemas.js';
import { MDLC, MODEL_PREFIXES } from '../vocabulary.js';
import { Wording } from './wording.js';

export interface ModelTerm {
  /** Such as `mdlc:luceneLang`. */
  readonly name: string;
  /** One for each meaning that it has on some kind of node. */
  readonly descriptions: readonly string[];
}

export function modelTerms(kinds: readonly NodeKind[]): ModelTerm[] {
  const named: Readonly<Record<string, NodeSchema>> = {
    [MDLC.main]: MAIN_SCHEMA,
    ...STRUCTURE_SCHEMAS,
    ...FILTER_SCHEMAS,
    ...Object.fromEntries(kinds.map(({ type, schema }) => [type, schema])),
  };
  const properties = [...Object.values(named), BRANCH_SCHEMA, PAIR_SCHEMA].flatMap((schema) =>
    Object.entries(schema.properties),
  );

  const descriptions = new Map<string, Set<string>>(Object.values(MDLC).map((iri) => [iri, new Set()]));
  for (const [iri, { description }] of [...Object.entries(named), ...properties]) {
    descriptions.set(iri, (descriptions.get(iri) ?? new Set<string>()).add(description));
  }
  const wording = new Wording(MODEL_PREFIXES);
  return Array.from(descriptions, ([iri, texts]) => ({ name: wording.iri(iri), descriptions: [...texts] }));
}
