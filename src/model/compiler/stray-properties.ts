import { nearestWord } from '../did-you-mean.js';
import { type NodeSchema, PAIR_SCHEMA } from '../node-schema.js';
import { MAIN_SCHEMA } from '../structure-schemas.js';
import { isModelTerm, MDLC } from '../vocabulary.js';
import type { Diagnostics } from './diagnostics.js';
import type { ModelGraph, Statement } from './model-graph.js';

/** Reports properties that a node's schema lacks. Those of other vocabularies, such as rdfs:comment, are welcome. */
export class StrayProperties {
  constructor(
    private readonly graph: ModelGraph,
    private readonly diagnostics: Diagnostics,
    private readonly schemasByType: ReadonlyMap<string, NodeSchema>,
  ) {}

  report({ predicate, predicatePlace }: Statement, schema: NodeSchema, label: string): void {
    const { showIri } = this.graph;
    const name = showIri(predicate);
    const meant = withoutStrayColons(predicate);
    if (meant !== predicate && (meant === MDLC.type || this.#homesOf(meant).length > 0)) {
      this.diagnostics.error(predicatePlace, `${name} has a stray colon; write ${showIri(meant)}`);
      return;
    }

    const homes = this.#homesOf(predicate);
    if (!isModelTerm(predicate) && homes.length === 0) return;
    const nearest = nearestWord(predicate, Object.keys(schema.properties));
    const isKnown = homes.length > 0 || predicate === MDLC.type;
    const parts = [isKnown ? `${name} has no effect on ${label}` : `the unknown property ${name} is ignored`];
    if (homes.length > 0) parts.push(`it belongs on ${homes.join(' or ')}`);
    if (nearest !== undefined) parts.push(`did you mean ${showIri(nearest)}?`);
    this.diagnostics.warn(predicatePlace, parts.join('; '));
  }

  /** The names of the things that have this property. */
  #homesOf(property: string): string[] {
    const named: [string, NodeSchema][] = [
      ['mdlc:main', MAIN_SCHEMA],
      ['a key and value block', PAIR_SCHEMA],
    ];
    for (const [type, schema] of this.schemasByType) named.push([this.graph.showIri(type), schema]);
    return named.filter(([, schema]) => Object.hasOwn(schema.properties, property)).map(([name]) => name);
  }
}

/** `ex::name` and `ex:name:` are legal Turtle, but other IRIs than `ex:name`. */
export function withoutStrayColons(iri: string): string {
  return iri.replace(/(?<=[/#]):+(?=[^/#]*$)|(?<!:):+$/g, '');
}
