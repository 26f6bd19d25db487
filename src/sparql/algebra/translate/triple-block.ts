import { type NamedNode, variable } from '../../../rdf/terms.js';
import type { PathSyntax, TermSyntax, TripleSyntax } from '../../syntax/syntax-tree.js';
import type { Pattern, PatternTerm, PropertyPath, TriplePattern } from '../algebra.js';
import { hiddenVariable } from '../variables.js';
import type { Translation } from './translation.js';

const REPETITIONS = { '?': 'zeroOrOne', '*': 'zeroOrMore', '+': 'oneOrMore' } as const;

/** Triples that nothing but FILTERs stand between: one basic graph pattern, and the paths that are not plain triples. */
export class TripleBlock {
  readonly triples: TriplePattern[] = [];
  /** The basic graph pattern stands where its first triple does. */
  readonly patterns: Pattern[] = [];

  constructor(private readonly translation: Translation) {}

  add(triple: TripleSyntax): void {
    const { predicate } = triple;
    const subject = this.#patternTerm(triple.subject);
    const object = this.#patternTerm(triple.object);
    if ('termType' in predicate) this.#addTriple({ subject, predicate, object });
    else this.#addPath(subject, translatePath(predicate), object);
  }

  #patternTerm(term: TermSyntax): PatternTerm {
    if (term.termType !== 'BlankNode') return term;
    this.translation.claimBlankNode(term, this);
    return variable(hiddenVariable(term.value));
  }

  #addTriple(triple: TriplePattern): void {
    if (this.triples.length === 0) this.patterns.push({ kind: 'bgp', triples: this.triples });
    this.triples.push(triple);
  }

  #addPath(subject: PatternTerm, path: PropertyPath, object: PatternTerm): void {
    if (path.kind === 'link') this.#addTriple({ subject, predicate: path.predicate, object });
    else if (path.kind === 'inverse') this.#addPath(object, path.path, subject);
    else if (path.kind === 'sequence') this.#addSequence(subject, path.paths, object);
    else this.patterns.push({ kind: 'path', subject, path, object });
  }

  #addSequence(subject: PatternTerm, steps: readonly PropertyPath[], object: PatternTerm): void {
    let from = subject;
    for (const [position, step] of steps.entries()) {
      const to = position === steps.length - 1 ? object : variable(this.translation.freshVariable('step'));
      this.#addPath(from, step, to);
      from = to;
    }
  }
}

function translatePath(path: PathSyntax): PropertyPath {
  if ('termType' in path) return { kind: 'link', predicate: path };
  switch (path.pathType) {
    case '/':
      return { kind: 'sequence', paths: path.items.map(translatePath) };
    case '|':
      return { kind: 'alternative', paths: path.items.map(translatePath) };
    case '^':
      return { kind: 'inverse', path: translatePath(path.items[0]) };
    case '!':
      return negatedSet(path.items);
    default:
      return { kind: REPETITIONS[path.pathType], path: translatePath(path.items[0]) };
  }
}

function negatedSet(members: PathSyntax[]): PropertyPath {
  const forward: NamedNode[] = [];
  const backward: NamedNode[] = [];
  for (const member of members.map(translatePath)) {
    if (member.kind === 'link') forward.push(member.predicate);
    if (member.kind === 'inverse' && member.path.kind === 'link') backward.push(member.path.predicate);
  }
  const forwardSet: PropertyPath = { kind: 'negated', predicates: forward };
  const backwardSet: PropertyPath = { kind: 'inverse', path: { kind: 'negated', predicates: backward } };
  if (backward.length === 0) return forwardSet;
  return forward.length === 0 ? backwardSet : { kind: 'alternative', paths: [forwardSet, backwardSet] };
}
