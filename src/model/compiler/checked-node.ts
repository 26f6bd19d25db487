import type { Place } from '../../base/errors.js';
import { literal, type Term } from '../../rdf/terms.js';
import type { JsonValue, NodeProperties, Pair } from '../node-schema.js';
import { MDLC } from '../vocabulary.js';
import type { Statement } from './model-graph.js';

export interface PropertyValue {
  readonly statement: Statement;
  readonly json: JsonValue;
  /** The node that the value names, if the schema describes it in place, as it does a pair. */
  readonly content?: CheckedNode;
}

/** A node with those of its values that have passed its schema. */
export class CheckedNode implements NodeProperties {
  constructor(
    readonly term: Term,
    readonly place: Place,
    private readonly values: readonly PropertyValue[],
    /** Whether each required property has a value. */
    readonly isComplete: boolean,
  ) {}

  has(property: string): boolean {
    return this.#valuesOf(property).length > 0;
  }

  string(property: string): string | undefined {
    return this.strings(property).at(0);
  }

  strings(property: string): string[] {
    return this.#valuesOf(property).flatMap(({ json }) => json.string ?? []);
  }

  integer(property: string): number | undefined {
    return this.#valuesOf(property).at(0)?.json.integer;
  }

  boolean(property: string): boolean | undefined {
    return this.#valuesOf(property).at(0)?.json.boolean;
  }

  iri(property: string): string | undefined {
    return this.iris(property).at(0);
  }

  iris(property: string): string[] {
    return this.#valuesOf(property).flatMap(({ json }) => json.iri ?? []);
  }

  terms(property: string): Term[] {
    return this.#valuesOf(property).map(({ statement: { object }, json }) =>
      isTemplate(object) ? literal(json.string ?? '') : object,
    );
  }

  pairs(property: string): Pair[] {
    return this.#valuesOf(property).flatMap(({ content }) => {
      const key = content?.string(MDLC.paramKey);
      const value = content?.string(MDLC.paramValue);
      return key === undefined || value === undefined ? [] : { key, value };
    });
  }

  /** The statements of a property, for following it to other nodes. */
  links(property: string): Statement[] {
    return this.#valuesOf(property).map(({ statement }) => statement);
  }

  /** Where a property's first value stands, or else the node. */
  placeOf(property: string): Place {
    return this.links(property).at(0)?.place ?? this.place;
  }

  /** The statement that gives a property this string, directly or as the value of a pair. */
  statementWith(property: string, text: string): Statement | undefined {
    const statements = this.#valuesOf(property).map(({ statement, json, content }) =>
      json.string === text ? statement : content?.statementWith(MDLC.paramValue, text),
    );
    return statements.find((statement) => statement !== undefined);
  }

  #valuesOf(property: string): PropertyValue[] {
    return this.values.filter(({ statement }) => statement.predicate === property);
  }
}

export function isTemplate(term: Term): boolean {
  return term.termType === 'Literal' && term.datatype.value === MDLC.parsedString;
}
