/**
 * Terms. sparqljs resolves IRIs wrongly, finds prefixes on `Object.prototype`, rewrites numbers, and takes `_:a` and
 * `_:e_a` for one node.
 */
import { blankNode, type BlankNode, type Literal, literal, type NamedNode, namedNode } from '../../../rdf/terms.js';
import { prefixOf } from '../prologue.js';
import type { QuerySource } from '../query-source.js';
import { WRITTEN_LABEL_PREFIX } from '../syntax-tree.js';
import type { Reduction, Repairs } from './repair.js';

export const TERM_REPAIRS: Repairs = {
  BaseDecl([, iri]: [unknown, string], reduction) {
    reduction.prologue.baseIri = reduction.prologue.resolve(iri, reduction.startOf(1));
  },

  PrefixDecl([, name, iri]: [unknown, string, string], reduction) {
    reduction.prologue.declared.set(prefixOf(name), reduction.prologue.resolve(iri, reduction.startOf(2)));
  },

  iri([iri]: [string | NamedNode], reduction) {
    return noted(
      typeof iri === 'string' ? namedNode(reduction.prologue.resolve(iri, reduction.startOf(0))) : iri,
      reduction,
    );
  },

  PrefixedName([name]: [string], reduction) {
    return namedNode(reduction.prologue.expand(name, reduction.startOf(0)));
  },

  BlankNode([written]: [string], reduction) {
    if (written === 'ANON') return anonymousNode(reduction);
    return labelledNode(written, reduction.source, reduction.startOf(0));
  },

  Literal([text, suffix, datatype]: [string | Literal, string?, NamedNode?], reduction) {
    return typeof text === 'string' ? noted(literal(text, datatype ?? suffix?.slice(1)), reduction) : text;
  },

  String: asTokenized,
  Var: asTokenized,
  NumericLiteralPositive: asTokenized,
  NumericLiteralNegative: asTokenized,
};

export function labelledNode(written: string, source: QuerySource, offset: number): BlankNode {
  return source.mark(blankNode(WRITTEN_LABEL_PREFIX + written.slice(2)), offset);
}

export function anonymousNode(reduction: Reduction): BlankNode {
  return reduction.source.mark(blankNode(`g_${reduction.nextNumber()}`), reduction.startOf(0));
}

function noted(term: NamedNode | Literal, reduction: Reduction): NamedNode | Literal {
  reduction.source.constants.set(reduction.startOf(0), term);
  return term;
}

function asTokenized([value]: [unknown]): unknown {
  return value;
}
