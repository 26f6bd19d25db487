/** The label service looks at the rows of its whole group, wherever in it it is written. So it is moved behind them. */
import type { Pattern } from '../../../sparql/algebra/algebra.js';
import { joinOf } from '../../../sparql/algebra/build.js';
import { childrenOf, mapChildren, requiredParts } from '../../../sparql/algebra/traverse.js';
import { inScopeVariables, mentionedVariables, unique, variablesAmong } from '../../../sparql/algebra/variables.js';
import { LabelOperator } from './label-operator.js';
import {
  isLabelService,
  LABEL_KINDS,
  type LabelRequest,
  type LabelSurroundings,
  readLabelService,
} from './label-request.js';

export function claimLabels(query: Pattern, userLanguages: readonly string[]): Pattern {
  // A template is not known here, so it is offered every label.
  const offered = isSelect(query) ? [] : inScopeVariables(query).flatMap(labelVariablesOf);
  return rewriteLevel(query, offered, userLanguages);
}

function isSelect(query: Pattern): boolean {
  if (query.kind === 'slice' || query.kind === 'distinct' || query.kind === 'reduced') return isSelect(query.input);
  return query.kind === 'project';
}

function labelVariablesOf(name: string): string[] {
  return LABEL_KINDS.map(({ suffix }) => name + suffix);
}

/** A query or a sub-select. */
function rewriteLevel(level: Pattern, selected: readonly string[], userLanguages: readonly string[]): Pattern {
  const bound = new Set(boundWithin(level));
  const wanted = unique([...selected, ...mentionedVariables(level)]).filter((name) => !bound.has(name));
  return rewriteGroup(level, { wanted, userLanguages }).pattern;
}

function boundWithin(pattern: Pattern): readonly string[] {
  if (pattern.kind === 'project') return inScopeVariables(pattern);
  const children = childrenOf(pattern);
  // A key of GROUP BY is in scope whether or not anything binds it.
  const own = pattern.kind === 'extend' ? [pattern.variable] : children.length === 0 ? inScopeVariables(pattern) : [];
  return [...own, ...children.flatMap(boundWithin)];
}

/** The requests whose subject the group does not bind are left to the group around it. */
function rewriteGroup(group: Pattern, around: LabelSurroundings): { pattern: Pattern; left: LabelRequest[] } {
  const requests: LabelRequest[] = [];
  const withoutServices = (pattern: Pattern): Pattern => {
    if (isLabelService(pattern)) {
      requests.push(...readLabelService(pattern, around));
      return joinOf([]);
    }
    if (pattern.kind === 'project') {
      const selected = pattern.variables === '*' ? [] : pattern.variables;
      return { ...pattern, input: rewriteLevel(pattern.input, selected, around.userLanguages) };
    }
    const members = new Set(requiredParts(pattern));
    return mapChildren(pattern, (child) => {
      if (members.has(child)) return withoutServices(child);
      const inner = rewriteGroup(child, around);
      requests.push(...inner.left);
      return inner.pattern;
    });
  };

  let pattern = withoutServices(group);
  const answered = new Set<string>();
  const left: LabelRequest[] = [];
  for (const request of requests) {
    if (answered.has(request.target)) continue;
    if (!variablesAmong([request.subject]).every((name) => inScopeVariables(pattern).includes(name))) {
      left.push(request);
      continue;
    }
    pattern = withLabel(pattern, request);
    answered.add(request.target);
  }
  return { pattern, left: left.filter(({ target }) => !answered.has(target)) };
}

/** As late as it can be: behind all that binds its subject, but before a filter or a BIND that reads the label. */
function withLabel(pattern: Pattern, request: LabelRequest): Pattern {
  const subjects = variablesAmong([request.subject]);
  const reads = (part: Pattern) => mentionedVariables(part).includes(request.target);
  const earlier = requiredParts(pattern).find((part) => {
    const hasSubject = subjects.every((name) => inScopeVariables(part).includes(name));
    return hasSubject && reads(pattern.kind === 'join' ? part : pattern);
  });
  if (earlier) return mapChildren(pattern, (child) => (child === earlier ? withLabel(child, request) : child));
  return joinOf([pattern, { kind: 'custom', operator: new LabelOperator(request) }]);
}
