/** Says in words what one step does. */
import { NO_TERM } from '../../store/terms/dictionary.js';
import { type GraphScope, type QuadMatch, type Step, type StepOf, variablesOfMatch } from '../plan/plan.js';
import type { PlanNode } from './explanation.js';
import type { Notation } from './notation.js';

type Description = Pick<PlanNode, 'operator' | 'detail' | 'index' | 'texts' | 'keeps'> &
  Partial<Pick<PlanNode, 'binds'>>;

export function describeStep(step: Step, notation: Notation): Description {
  const shown = (names: readonly string[]) => names.map((name) => notation.variable(name));
  switch (step.kind) {
    case 'seek': {
      const isJoined = variablesOfMatch(step.match).length > step.binds.length;
      return { operator: isJoined ? 'look up' : 'scan', detail: matchText(step.match, notation) };
    }
    case 'intersect':
      return {
        operator: 'intersect',
        detail: step.lookUps.map(({ match }) => matchText(match, notation)).join(' with '),
      };
    case 'tally': {
      const key = step.key === undefined ? '' : `, by ${notation.variable(step.key)}`;
      return { operator: 'count', detail: matchText(step.match, notation) + key };
    }
    case 'hashJoin':
      if (step.shared.length === 0) return { operator: 'cross product', detail: '' };
      return { operator: 'hash join', detail: `on ${notation.variables(step.shared)}` };
    case 'custom': {
      const { label, indexName: index, textVariables } = step.operator;
      const detail = step.given.length === 0 ? label : `${label}, given ${notation.variables(step.given)}`;
      if (index === undefined) return { operator: 'call', detail };
      const texts = textVariables && shown(textVariables);
      return { operator: 'search', detail, index, ...(texts && { texts }) };
    }
    case 'closure':
      return { operator: 'walk', detail: walkText(step, notation) };
    case 'values':
      if (step.unansweredSearch) return { operator: 'search', detail: step.unansweredSearch, index: null };
      return { operator: 'values', detail: notation.variables([...step.batch.columns.keys()]) };
    case 'parameters':
    case 'distinct':
      return { operator: step.kind, detail: notation.variables(step.variables) };
    case 'project':
      return { operator: 'project', detail: notation.variables(step.variables), keeps: shown(step.variables) };
    case 'union':
    case 'optional':
      return { operator: step.kind, detail: '' };
    case 'exists':
      return describeExists(step, notation);
    case 'filter':
      return { operator: 'filter', detail: notation.expression(step.condition) };
    case 'extend': {
      const bindings = step.bindings.map(
        ({ expression, variable }) => `${notation.expression(expression)} AS ${notation.variable(variable)}`,
      );
      return {
        operator: 'bind',
        detail: bindings.join(', '),
        binds: shown(step.bindings.map(({ variable }) => variable)),
      };
    }
    case 'unify':
      return { operator: 'unify', detail: `${notation.variable(step.from)} with ${notation.variable(step.to)}` };
    case 'group': {
      const keys = step.keys.length > 0 ? [`by ${notation.variables(step.keys)}`] : [];
      const detail = [...keys, ...step.aggregates.map((aggregate) => notation.aggregate(aggregate))].join(', ');
      return {
        operator: 'group',
        detail,
        keeps: shown([...step.keys, ...step.aggregates.map(({ variable }) => variable)]),
      };
    }
    case 'topK':
      return { operator: 'top-k', detail: topKText(step) };
    case 'orderBy':
      return { operator: 'sort', detail: sortText(step, notation) };
    case 'slice': {
      const offset = step.offset > 0 ? [`OFFSET ${step.offset}`] : [];
      const limit = step.limit < Infinity ? [`LIMIT ${step.limit}`] : [];
      return { operator: 'slice', detail: [...offset, ...limit].join(' ') };
    }
    default:
      return step satisfies never;
  }
}

function describeExists({ outcome }: StepOf<'exists'>, notation: Notation): Description {
  if ('variable' in outcome) return { operator: 'exists', detail: `AS ${notation.variable(outcome.variable)}` };
  if (outcome.isMinus) return { operator: 'minus', detail: '' };
  return { operator: outcome.keep ? 'exists' : 'not exists', detail: '' };
}

function matchText({ slots, graphs }: QuadMatch, notation: Notation): string {
  return slots.map((slot) => notation.slot(slot)).join(' ') + graphsText(graphs, notation);
}

function graphsText(graphs: GraphScope, notation: Notation): string {
  if (graphs.kind === 'all') return ' in all graphs';
  if (graphs.kind === 'variable') return ` in graph ${notation.variable(graphs.variable)}`;
  if (graphs.graphs.length === 0) return ' in no graph';
  if (graphs.graphs.every((id) => id === NO_TERM)) return '';
  return ` in graph ${graphs.graphs.map((id) => notation.slot(id)).join(', ')}`;
}

function walkText({ start, end, walk }: StepOf<'closure'>, notation: Notation): string {
  const length = walk.repeats ? `${walk.includesStart ? 0 : 1} or more steps` : '0 or 1 step';
  const step = `${notation.variable(walk.from)} to ${notation.variable(walk.to)}`;
  return `from ${notation.slot(start)} to ${notation.slot(end)}, in ${length} from ${step}`;
}

function topKText({ limit, distinctOn, tiesOn }: StepOf<'topK'>): string {
  const rows = `${distinctOn ? 'distinct ' : ''}${limit === 1 ? 'row' : 'rows'}`;
  return `stops the search after ${limit} ${rows}${tiesOn === undefined ? '' : ' and all ties'}`;
}

function sortText({ keys, limit }: StepOf<'orderBy'>, notation: Notation): string {
  const texts = keys.map(({ expression, descending }) => {
    const text = notation.expression(expression);
    return descending ? `DESC(${text})` : text;
  });
  return `by ${texts.join(', ')}${limit < Infinity ? `, keeping the first ${limit}` : ''}`;
}
