/** Writes the algebra on one line, for tests to compare. Hidden variables are numbered as they appear. */
import { parseSparql } from '../../src/sparql/parse-sparql.js';

/** Under these options `:a` is the IRI `a`, which keeps expected values short. */
export const SHORT_IRIS = { prefixes: { '': '' } };

export function printAlgebra(node) {
  const numbers = new Map();
  return print(node).replace(/_:\w+/g, (name) => {
    if (!numbers.has(name)) numbers.set(name, numbers.size + 1);
    return `_${numbers.get(name)}`;
  });
}

export function algebraOf(text) {
  const request = parseSparql(text, SHORT_IRIS);
  return printAlgebra(request.form === 'update' ? request.operations : request.pattern);
}

function print(node) {
  if (Array.isArray(node)) return `[${node.map(print).join(', ')}]`;
  if (typeof node !== 'object') return String(node);
  if (node.termType) return printTerm(node);
  if (node.kind === 'variable') return `?${node.name}`;
  if (node.kind === 'constant') return print(node.term);
  if (node.kind === 'link') return print(node.predicate);
  if (node.kind === 'builtin') return `${node.name}(${node.args.map(print).join(', ')})`;
  if (node.kind === 'bgp') return `{${node.triples.map(print).join(' . ')}}`;

  const { kind, ...fields } = node;
  const values = Object.values(fields).filter((value) => value !== undefined);
  return kind ? `${kind}(${values.map(print).join(', ')})` : values.map(print).join(' ');
}

function printTerm({ termType, value }) {
  if (termType === 'Variable') return `?${value}`;
  return termType === 'BlankNode' ? `_:${value}` : value.replace(/^.*-rdf-syntax-ns#/, 'rdf:');
}
