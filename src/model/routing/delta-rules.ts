/** A solution that came or went has a changed quad behind one of its triple patterns. There is one rule for each. */
import { variable } from '../../rdf/terms.js';
import type { Pattern, PatternOf, QuadPattern } from '../../sparql/algebra/algebra.js';
import { existsPatternsOf, rewritePattern, subpatterns } from '../../sparql/algebra/traverse.js';
import { hiddenVariable } from '../../sparql/algebra/variables.js';
import { matchedVariables, readsGraphNames } from './query-shape.js';

export interface DeltaRule {
  readonly trigger: QuadPattern;
  /**
   * Lead from a trigger that is no part of the solutions, as in a MINUS, to the solutions that it bears on. These may
   * have come or gone, whichever the quad did.
   */
  readonly hops: readonly Hop[];
  /** The whole pattern, with each UNION around the trigger cut down to the trigger's branch. */
  readonly pattern: Pattern;
}

/** Joins the rows so far with `pattern`, and keeps only `keys`. */
export interface Hop {
  readonly pattern: Pattern;
  readonly keys: readonly string[];
}

/** The rules, or else the parts that have none, in the words of a warning. */
export interface DeltaPlan {
  readonly rules: readonly DeltaRule[];
  readonly obstacles: readonly string[];
}

type Graph = QuadPattern['graph'];

/** Paths of a fixed length must have been expanded. */
export function deltaPlan(pattern: Pattern, graph?: Graph): DeltaPlan {
  const within = (child: Pattern, enclose: (narrowed: Pattern) => Pattern, childGraph = graph) =>
    mapRules(deltaPlan(child, childGraph), (rule) => ({ ...rule, pattern: enclose(rule.pattern) }));
  const ofConditions = (outer: Pattern) =>
    existsPatternsOf(pattern).map((inner) => planOfExists(pattern, outer, inner, graph));

  switch (pattern.kind) {
    case 'bgp':
      return {
        rules: pattern.triples.map((triple) => ({ trigger: { ...triple, graph }, hops: [], pattern })),
        obstacles: [],
      };
    case 'values':
      return merged([]);
    case 'path':
      return planOfRepetition(pattern, graph);
    case 'union':
      return merged(pattern.inputs.map((input) => deltaPlan(input, graph)));
    case 'join':
      return merged(
        pattern.inputs.map((input, position) =>
          within(input, (narrowed) => ({ ...pattern, inputs: pattern.inputs.with(position, narrowed) })),
        ),
      );
    case 'filter':
    case 'extend':
      return merged([within(pattern.input, (input) => ({ ...pattern, input })), ...ofConditions(pattern.input)]);
    case 'leftJoin':
    case 'minus':
      return merged([
        within(pattern.left, (left) => ({ ...pattern, left })),
        planOfInner(pattern, pattern.left, pattern.right, graph),
        ...ofConditions(pattern.left),
      ]);
    case 'graph':
      if (readsGraphNames(pattern)) return obstacle('a GRAPH that needs no triple');
      return within(pattern.input, (input) => ({ ...pattern, input }), pattern.name);
    case 'group':
      return obstacle('an aggregate');
    default:
      return obstacle('a sub-select');
  }
}

/** What `whole` makes of a solution of `outer` changes only with a solution of `inner` that agrees with it. */
function planOfInner(whole: Pattern, outer: Pattern, inner: Pattern, graph: Graph): DeltaPlan {
  const plan = deltaPlan(inner, graph);
  if (plan.obstacles.length > 0 || plan.rules.length === 0) return plan;
  const keys = matchedVariables(inner).filter((name) => matchedVariables(outer).includes(name));
  if (keys.length === 0)
    return obstacle('an OPTIONAL, MINUS or EXISTS that shares no variable with the triples outside');
  return mapRules(plan, ({ trigger, hops, pattern }) => ({
    trigger,
    hops: [...hops, { pattern: inGraph(pattern, graph), keys }],
    pattern: whole,
  }));
}

const MONOTONE_KINDS: readonly Pattern['kind'][] = ['bgp', 'path', 'values', 'join', 'union', 'graph', 'filter'];

/** A FILTER inside EXISTS may read outer variables. Without it, the pattern stands alone and only matches more. */
function planOfExists(whole: Pattern, outer: Pattern, inner: Pattern, graph: Graph): DeltaPlan {
  const isMonotone = (part: Pattern) => MONOTONE_KINDS.includes(part.kind) && existsPatternsOf(part).length === 0;
  if (!subpatterns(inner).every(isMonotone))
    return obstacle('an EXISTS with OPTIONAL, MINUS, BIND, SELECT or EXISTS in it');
  const unfiltered = rewritePattern(inner, (part) => (part.kind === 'filter' ? part.input : part));
  return planOfInner(whole, outer, unfiltered, graph);
}

/** A changed edge bears only on the paths whose start leads to it, and whose end it leads to. */
function planOfRepetition(pattern: PatternOf<'path'>, graph: Graph): DeltaPlan {
  const { subject, path, object } = pattern;
  const isRepetition = path.kind === 'zeroOrOne' || path.kind === 'zeroOrMore' || path.kind === 'oneOrMore';
  if (!isRepetition || path.path.kind !== 'link') return obstacle('a path that repeats more than one predicate');
  const freeEnds = [subject, object].filter((end) => end.termType === 'Variable');
  // Between two variables, a path of no steps matches every node of the graph.
  if (freeEnds.length === 0 || (freeEnds.length === 2 && path.kind !== 'oneOrMore')) {
    return obstacle('a path with * or ? between two variables, or a repeated path between two constants');
  }

  const [from, to] = [variable(hiddenVariable('edge#from')), variable(hiddenVariable('edge#to'))];
  const ends = subject.termType === 'Variable' ? { subject, object: from } : { subject: to, object };
  const lead: Pattern = { kind: 'path', ...ends, path: { kind: 'zeroOrMore', path: path.path } };
  const trigger = { subject: from, predicate: path.path.predicate, object: to, graph };
  const hop = { pattern: inGraph(lead, graph), keys: [freeEnds[0].value] };
  return { rules: [{ trigger, hops: [hop], pattern }], obstacles: [] };
}

function inGraph(input: Pattern, name: Graph): Pattern {
  return name ? { kind: 'graph', name, input } : input;
}

function obstacle(description: string): DeltaPlan {
  return { rules: [], obstacles: [description] };
}

function merged(plans: readonly DeltaPlan[]): DeltaPlan {
  return { rules: plans.flatMap(({ rules }) => rules), obstacles: plans.flatMap(({ obstacles }) => obstacles) };
}

function mapRules({ rules, obstacles }: DeltaPlan, convert: (rule: DeltaRule) => DeltaRule): DeltaPlan {
  return { rules: rules.map(convert), obstacles };
}
