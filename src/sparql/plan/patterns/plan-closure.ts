/** Plans `path*`, `path+` and `path?`: a walk from the end that is known, whose step is a plan like any other. */
import { variable } from '../../../rdf/terms.js';
import type { Expression, Pattern, PatternOf, PatternTerm } from '../../algebra/algebra.js';
import { canBeEmpty, expandPath, nodeOfGraph } from '../../algebra/paths.js';
import { variablesAmong } from '../../algebra/variables.js';
import { seekCost } from '../estimates/costs.js';
import { bodyOf, distinctValues, type Flow, joinedRows, UNIT_FLOW, withStep } from '../flow.js';
import type { Planning, Scope } from '../scope.js';
import { graphVariableOf, withGraphBound } from './plan-graph-variable.js';
import { slotOf } from './plan-triple.js';

/** How many steps a walk is expected to go on for. Most closures are over hierarchies about this deep. */
const TYPICAL_DEPTH = 5;
/** A step is planned for a frontier of this many nodes. */
const TYPICAL_FRONTIER = 10;

export async function planClosure(
  planning: Planning,
  input: Flow,
  pattern: PatternOf<'path'>,
  scope: Scope,
): Promise<Flow> {
  const flow = await withGraphBound(planning, input, scope);
  const knowledgeOf = (end: PatternTerm) => {
    if (end.termType !== 'Variable' || flow.certain.has(end.value)) return 2;
    return Number(flow.possible.has(end.value));
  };
  const [subject, object] = [knowledgeOf(pattern.subject), knowledgeOf(pattern.object)];
  if (subject !== object || subject === 0) return planWalk(planning, flow, pattern, scope, object > subject);

  const forward = await planWalk(planning, flow, pattern, scope, false);
  const backward = await planWalk(planning, flow, pattern, scope, true);
  return backward.cost < forward.cost ? backward : forward;
}

async function planWalk(
  planning: Planning,
  flow: Flow,
  { subject, path, object }: PatternOf<'path'>,
  scope: Scope,
  isBackward: boolean,
): Promise<Flow> {
  if (!('path' in path)) throw new Error('only a closure is left once a path has been expanded');
  const newVariable = () => planning.variable('path');
  const [from, to, origin] = [newVariable(), newVariable(), newVariable()];
  const [start, end] = isBackward ? [object, subject] : [subject, object];
  const step = expandPath(
    variable(from),
    isBackward ? { kind: 'inverse', path: path.path } : path.path,
    variable(to),
    newVariable,
  );

  /** Plans a pattern on rows that bind these variables and the active graph. */
  const planOn = (pattern: Pattern, bound: readonly string[], rows: number) => {
    const known = new Set([...bound, ...graphVariableOf(scope)]);
    const nodes = { ...bodyOf(UNIT_FLOW), rows, certain: known, possible: known };
    return planning.join(nodes, pattern, { graphs: scope.graphs, parameters: bound });
  };
  const body = await planOn(step, [from], TYPICAL_FRONTIER);
  const isStartKnown = start.termType !== 'Variable' || flow.certain.has(start.value);
  const nodes = nodeOfGraph(variable(from), newVariable);
  const starts = isStartKnown ? undefined : await planOn(canBeEmpty(path) ? nodes : step, [], 1);

  // With no step taken, a constant matches itself even if the graph lacks it. A variable matches only the graph's nodes.
  const isConstant = (term: PatternTerm) => term.termType !== 'Variable' || scope.parameters.includes(term.value);
  const needsNodeTest = canBeEmpty(path) && !isConstant(start) && !isConstant(end) && flow.possible.has(start.value);
  const isNode: Expression = { kind: 'exists', pattern: nodes };
  const nodeTest = needsNodeTest
    ? await planOn({ kind: 'filter', input: { kind: 'bgp', triples: [] }, condition: isNode }, [from], flow.rows)
    : undefined;

  const fanOut = body.rows / TYPICAL_FRONTIER;
  const repeats = path.kind !== 'zeroOrOne';
  // A walk cannot reach more nodes than there are edges.
  const edges = repeats && fanOut > 1 ? (await planOn(step, [], 1)).rows : Infinity;
  const reach = 1 + (repeats ? Math.min(edges, TYPICAL_DEPTH * Math.max(fanOut, fanOut ** 3)) : fanOut);
  const startCount = start.termType === 'Variable' ? (starts?.rows ?? distinctValues(flow, start.value)) : 1;
  const variables = variablesAmong([start, end]);
  const pairs = {
    rows: (end.termType === 'Variable' ? reach : 1 / 2) * startCount,
    // Walks from every node end at about as many nodes.
    distinct: new Map((starts ? variables : [start.value]).map((name) => [name, startCount])),
  };

  return withStep(
    flow,
    {
      kind: 'closure',
      start: await slotOf(planning, start),
      end: await slotOf(planning, end),
      walk: { from, to, origin, step: body.steps, includesStart: path.kind !== 'oneOrMore', repeats },
      starts: starts?.steps,
      nodeTest: nodeTest?.steps,
      graphVariables: graphVariableOf(scope),
    },
    {
      rows: joinedRows(
        flow,
        pairs,
        variables.filter((name) => flow.possible.has(name)),
      ),
      cost: flow.rows + (starts?.cost ?? 0) + 2 * seekCost(startCount * reach, startCount * reach),
      binds: variables,
    },
  );
}
