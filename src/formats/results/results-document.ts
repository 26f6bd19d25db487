import { DataError } from '../../base/errors.js';
import type { BlankNodeScope } from '../../rdf/blank-node-scope.js';
import { literal, namedNode, type Term } from '../../rdf/terms.js';
import { excerpt, TRIPLE_TERMS } from '../problems.js';

export type Solution = Map<string, Term>;

/** What a document of results held, before it is checked to be an answer. */
export interface ResultsDocument {
  variables: string[];
  solutions?: Solution[];
  value?: boolean;
}

/** A term as both JSON and XML describe it. */
export interface TermDescription {
  readonly type: string;
  readonly value: string;
  readonly language?: string;
  readonly datatype?: string;
}

export function describedTerm({ type, value, language, datatype }: TermDescription, blankNodes: BlankNodeScope): Term {
  switch (type) {
    case 'uri':
      return namedNode(value);
    case 'bnode':
      return blankNodes.labelled(value);
    case 'literal':
    case 'typed-literal': // from before SPARQL 1.1; Virtuoso still writes it
      if (language) return literal(value, language);
      return literal(value, datatype ? namedNode(datatype) : undefined);
    default:
      throw new DataError(type === 'triple' ? TRIPLE_TERMS : `a result has the unknown type ${excerpt(type)}`);
  }
}
