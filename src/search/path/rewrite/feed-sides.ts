/**
 * Gives each path search the patterns of its group that bind its sides. They become the operator's children and leave
 * the group, because a search uses them as lists, which is not what a join would do.
 */
import type { Expression, Pattern } from '../../../sparql/algebra/algebra.js';
import { conjunctsOf, filterOf } from '../../../sparql/algebra/build.js';
import { mapChildren, requiredParts } from '../../../sparql/algebra/traverse.js';
import { alwaysBound, inScopeVariables } from '../../../sparql/algebra/variables.js';
import { edgeVariables, sideVariables } from '../path-parameters.js';
import { PathSearchOperator } from '../path-search-operator.js';
import {
  isWrapper,
  joinParts,
  linkedParts,
  overlaps,
  ownVariables,
  readsOnly,
  rewrap,
  splitGroup,
  wrapped,
  type Wrapper,
} from './group-parts.js';
import { keepWrittenOrder } from './written-order.js';

/** The join of `parts`, filtered by `conditions`. */
interface Group {
  readonly parts: readonly Pattern[];
  readonly conditions: readonly Expression[];
}

export function feedSides(pattern: Pattern): Pattern {
  const inner = feedNestedGroups(pattern);
  return waitingSearches(inner).length > 0 ? feedGroup({ parts: [inner], conditions: [] }) : inner;
}

function feedNestedGroups(pattern: Pattern): Pattern {
  const members = requiredParts(pattern);
  return mapChildren(pattern, (child) => (members.includes(child) ? feedNestedGroups(child) : feedSides(child)));
}

function searchesIn(pattern: Pattern): PathSearchOperator[] {
  if (pattern.kind === 'custom' && pattern.operator instanceof PathSearchOperator) return [pattern.operator];
  return requiredParts(pattern).flatMap(searchesIn);
}

function waitingSearches(pattern: Pattern): PathSearchOperator[] {
  return searchesIn(pattern).filter((search) => !search.feeds);
}

function isWaiting(pattern: Pattern): boolean {
  return waitingSearches(pattern).length > 0;
}

/** In written order, so that one search may feed a later one. */
function feedGroup({ parts, conditions }: Group): Pattern {
  let group: Group = { parts: parts.flatMap((part) => splitGroup(part, isWaiting)), conditions };
  for (const part of group.parts.filter(isWaiting)) {
    group = isWrapper(part) ? feedThrough(part, group) : feedSearch(part, group);
  }
  return filterOf(joinParts(group.parts), group.conditions);
}

/** Moves into the wrapper whatever its searches could use and it cannot tell from being outside. */
function feedThrough(wrapper: Wrapper, { parts, conditions }: Group): Group {
  const inner = wrapped(wrapper);
  const unsafe = ownVariables(wrapper).filter((name) => !alwaysBound(inner).includes(name));
  const movable = parts.filter((part) => !isWaiting(part) && !overlaps(inScopeVariables(part), unsafe));
  const sides = waitingSearches(inner).flatMap((search) => sideVariables(search.parameters));
  const moved = linkedParts(movable, sides);
  const innerParts = parts.flatMap((part) => (part === wrapper ? inner : moved.filter((other) => other === part)));

  const bound = innerParts.flatMap(alwaysBound);
  const movedConditions = conditions.filter((condition) => readsOnly(condition, (name) => bound.includes(name)));
  const fed =
    wrapper.kind === 'filter'
      ? feedGroup({ parts: innerParts, conditions: [...conjunctsOf(wrapper.condition), ...movedConditions] })
      : rewrap(wrapper, feedGroup({ parts: innerParts, conditions: movedConditions }));
  return {
    parts: parts.filter((part) => !moved.includes(part)).map((part) => (part === wrapper ? fed : part)),
    conditions: conditions.filter((condition) => !movedConditions.includes(condition)),
  };
}

function feedSearch(holder: Pattern, { parts, conditions }: Group): Group {
  const [search] = waitingSearches(holder);
  const { parameters } = search;
  const others = parts.filter((part) => !isWaiting(part));
  // A pattern about the edges of paths only drops rows afterwards. Another search has a row for each edge, not each end.
  const candidates = others.filter(
    (part) => searchesIn(part).length === 0 && !overlaps(inScopeVariables(part), edgeVariables(parameters)),
  );

  const taken: Pattern[] = [];
  let feeds: Pattern[] = [];
  for (const side of sideVariables(parameters)) {
    const linked = linkedParts(candidates, [side]);
    if (linked.length === 0) feeds.push(...valuesOf(side, others));
    else if (!taken.includes(linked[0])) feeds.push(joinParts(linked));
    taken.push(...linked);
  }
  const rest = parts.filter((part) => !taken.includes(part));

  let remaining = conditions;
  const lists = feeds.length + [parameters.source, parameters.target].filter((side) => side.constants).length;
  if (!parameters.cartesian && lists === 2) {
    // Filtering one of two paired lists would shift the pairs.
    feeds = feeds.map(keepWrittenOrder);
  } else {
    const elsewhere = rest.filter((part) => part !== holder).flatMap(inScopeVariables);
    feeds = feeds.map((feed) => {
      const own = remaining.filter((condition) => isDecidedBy(feed, condition, elsewhere));
      remaining = remaining.filter((condition) => !own.includes(condition));
      return filterOf(feed, own);
    });
  }
  const fed: Pattern = { kind: 'custom', operator: search.withFeeds(feeds) };
  return { parts: rest.map((part) => (part === holder ? fed : part)), conditions: remaining };
}

/** The distinct values that a pattern which stays in the group gives the variable, if there is such a pattern. */
function valuesOf(variable: string, parts: readonly Pattern[]): Pattern[] {
  const input = parts.find((part) => alwaysBound(part).includes(variable));
  return input ? [{ kind: 'distinct', input: { kind: 'project', input, variables: [variable] } }] : [];
}

function isDecidedBy(feed: Pattern, condition: Expression, boundElsewhere: readonly string[]): boolean {
  return readsOnly(
    condition,
    (name) =>
      alwaysBound(feed).includes(name) || (inScopeVariables(feed).includes(name) && !boundElsewhere.includes(name)),
  );
}
