import type { DatasetName } from '../data/datasets.js';

export interface QueryDefinition {
  readonly name: string;
  readonly text: string;
  /** It starts from a constant, and its answer does not grow with the data. */
  readonly selective?: true;
  /** For a search, which is not standard SPARQL: a standard query with the same answer, which the peers run. */
  readonly standard?: string;
}

export interface BenchQuery extends QueryDefinition {
  readonly dataset: DatasetName;
}

/** Puts before each text the declarations of the prefixes that it uses. */
export function defineQueries(
  dataset: DatasetName,
  prefixes: Record<string, string>,
  definitions: readonly QueryDefinition[],
): BenchQuery[] {
  const declare = (text: string) =>
    Object.entries(prefixes)
      .filter(([prefix]) => text.includes(`${prefix}:`))
      .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`)
      .join('') + text;
  return definitions.map((definition) => ({
    ...definition,
    dataset,
    text: declare(definition.text),
    standard: definition.standard && declare(definition.standard),
  }));
}
