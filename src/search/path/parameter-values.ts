import { QueryError } from '../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../rdf/prefixes.js';
import { numericOf, valueOf } from '../../rdf/xsd/value.js';
import type { PatternTerm, TriplePattern } from '../../sparql/algebra/algebra.js';
import { isHiddenVariable } from '../../sparql/algebra/variables.js';
import { showTerm } from '../arguments/pattern-terms.js';

const REQUIRED = ['start', 'end', 'pathColumn', 'edgeColumn'] as const;

const PARAMETERS = [
  'algorithm',
  'source',
  'target',
  'start',
  'end',
  'pathColumn',
  'edgeColumn',
  'edgeProperty',
  'cartesian',
  'numPathsPerTarget',
  'maxDepth',
  'minDepth',
  'undirected',
  'weight',
  'cost',
  'length',
  'indexid',
] as const;

type Parameter = (typeof PARAMETERS)[number];

/** A name may be written in the service's namespace or as a bare relative IRI, such as `<source>`. */
export function localName(iri: string): string {
  return iri.startsWith(BUILT_IN_PREFIXES.pathSearch) ? iri.slice(BUILT_IN_PREFIXES.pathSearch.length) : iri;
}

/** The objects of a path search's parameter triples, by type. Of a repeated setting, the last value counts. */
export class ParameterValues {
  readonly #values = new Map<string, PatternTerm[]>(PARAMETERS.map((name) => [name, []]));

  constructor(triples: readonly TriplePattern[]) {
    for (const { predicate, object } of triples) {
      const values = predicate.termType === 'NamedNode' ? this.#values.get(localName(predicate.value)) : undefined;
      if (!values) throw unknownParameter(predicate);
      values.push(object);
    }
  }

  all(name: Parameter): readonly PatternTerm[] {
    return this.#values.get(name) ?? [];
  }

  variables(name: Parameter): string[] {
    return this.#read(name, 'a variable', (term) =>
      term.termType === 'Variable' && !isHiddenVariable(term.value) ? term.value : undefined,
    );
  }

  /** It must be given exactly once. */
  variable(name: Parameter): string {
    const variable = this.optionalVariable(name);
    if (variable !== undefined) return variable;
    const missing = REQUIRED.filter((other) => other !== name && this.optionalVariable(other) === undefined);
    const names = [name, ...missing].map((parameter) => `pathSearch:${parameter}`);
    throw new QueryError(`SERVICE pathSearch: needs a variable as ${names.join(', and as ')}`);
  }

  optionalVariable(name: Parameter): string | undefined {
    const variables = this.variables(name);
    if (variables.length > 1) throw new QueryError(`pathSearch:${name} is given ${variables.length} times, not once`);
    return variables.at(0);
  }

  iri(name: Parameter): string | undefined {
    const iris = this.#read(name, 'an IRI', (term) => (term.termType === 'NamedNode' ? term.value : undefined));
    if (new Set(iris).size > 1) throw new QueryError(`pathSearch:${name} is given different values`);
    return iris.at(0);
  }

  boolean(name: Parameter): boolean | undefined {
    return this.#read(name, 'true or false', (term) => {
      const value = term.termType === 'Literal' ? valueOf(term) : undefined;
      return value?.kind === 'boolean' ? value.truth : undefined;
    }).at(-1);
  }

  integer(name: Parameter, least = -Infinity): number | undefined {
    const expected = least === -Infinity ? 'an integer' : `an integer of at least ${least}`;
    return this.#read(name, expected, (term) => {
      const value = term.termType === 'Literal' ? numericOf(term) : undefined;
      return value?.kind === 'integer' && value.number >= least ? value.number : undefined;
    }).at(-1);
  }

  #read<Value>(name: Parameter, expected: string, convert: (term: PatternTerm) => Value | undefined): Value[] {
    return this.all(name).map((term) => {
      const value = convert(term);
      if (value === undefined) throw new QueryError(`pathSearch:${name} must be ${expected}, not ${showTerm(term)}`);
      return value;
    });
  }
}

function unknownParameter(predicate: PatternTerm): QueryError {
  return new QueryError(
    `${showTerm(predicate)} is not a parameter of SERVICE pathSearch:, which takes ${PARAMETERS.join(', ')}; ` +
      'the edge pattern needs its own { }',
  );
}
