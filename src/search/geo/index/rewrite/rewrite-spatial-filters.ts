/** Joins the pattern under each spatial filter with the index's candidates for it. The filter stays, and decides. */
import type { Expression, Pattern } from '../../../../sparql/algebra/algebra.js';
import { joinOf } from '../../../../sparql/algebra/build.js';
import {
  childrenOf,
  existsPatternsOf,
  functionsCalledIn,
  mapChildren,
  requiredParts,
} from '../../../../sparql/algebra/traverse.js';
import { alwaysBound, hiddenVariable, inScopeVariables } from '../../../../sparql/algebra/variables.js';
import type { CustomOperator, Extension, QueryContext } from '../../../../sparql/extension.js';
import { GEOF } from '../../vocabulary.js';
import { boxOfTerm, ShapeSet, type SpatialIndex } from '../shape-set.js';
import { type IndexedVariable, spatialJoin, spatialSearch } from '../spatial-operators.js';
import { predicatesLeadingTo, soleBinder } from './bindings.js';
import { closedForm, constantOf } from './constants.js';
import { type SpatialTest, spatialTestsIn } from './spatial-tests.js';

/** A filter's place in the query. */
interface Site {
  /** The pattern whose solutions the condition keeps or drops. */
  readonly input: Pattern;
  /** That, joined with whatever else the condition sees: the left side of an OPTIONAL. */
  readonly visible: Pattern;
  /** The condition also sees the variables around an EXISTS. */
  readonly isExistsBody: boolean;
}

let hiddenShapes = 0;

/** The node's own searches are claimed first, so that they see the query as it was written. */
export function withSpatialFilters(extension: Extension, indexes: readonly SpatialIndex[]): Extension {
  return {
    ...extension,
    async rewrite(written, context, rewriteBody) {
      const query = (await extension.rewrite?.(written, context, rewriteBody)) ?? written;
      // A function that a plug-in defines may mean anything.
      const called = functionsCalledIn(query, GEOF);
      const isSpatial = called.length > 0 && called.every((iri) => context.libraryFunctions?.has(iri));
      return isSpatial ? new SpatialRewrite(indexes, context).rewrite(query, false) : query;
    },
  };
}

class SpatialRewrite {
  constructor(
    private readonly indexes: readonly SpatialIndex[],
    private readonly context: QueryContext,
  ) {}

  async rewrite(written: Pattern, isExistsBody: boolean): Promise<Pattern> {
    await this.context.deadline.pause();
    const pattern = await this.#rewriteChildren(written);
    if (pattern.kind === 'filter') {
      const { input, condition } = pattern;
      return { ...pattern, input: await this.#narrowed(condition, { input, visible: input, isExistsBody }) };
    }
    if (pattern.kind === 'leftJoin' && pattern.condition) {
      const site = { input: pattern.right, visible: joinOf([pattern.left, pattern.right]), isExistsBody: false };
      return { ...pattern, right: await this.#narrowed(pattern.condition, site) };
    }
    return pattern;
  }

  async #rewriteChildren(pattern: Pattern): Promise<Pattern> {
    const existsBodies = existsPatternsOf(pattern);
    const rewritten = new Map<Pattern, Pattern>();
    for (const child of childrenOf(pattern)) {
      rewritten.set(child, await this.rewrite(child, existsBodies.includes(child)));
    }
    const isSame = [...rewritten].every(([before, after]) => before === after);
    return isSame ? pattern : mapChildren(pattern, (child) => rewritten.get(child) ?? child);
  }

  async #narrowed(condition: Expression, site: Site): Promise<Pattern> {
    let narrowed = site.input;
    for (const test of spatialTestsIn(condition, site.visible)) {
      const [first, second] = test.shapes;
      const [left, right] = [await this.#indexed(first, site.input), await this.#indexed(second, site.input)];
      if (left && right) {
        if (left.name !== right.name) narrowed = joinedInto(narrowed, spatialJoin(left, right, test));
      } else if (left ?? right) {
        const target = (left ?? right) as IndexedVariable;
        narrowed = await withCandidates(narrowed, target, left ? second : first, test, site);
      }
    }
    return narrowed;
  }

  async #indexed(shape: Expression, input: Pattern): Promise<IndexedVariable | undefined> {
    if (shape.kind !== 'variable') return undefined;
    for (const predicates of predicatesLeadingTo(shape.name, input)) {
      const shapes = await ShapeSet.open(predicates, this.indexes, this.context);
      if (shapes) return { name: shape.name, shapes };
    }
    return undefined;
  }
}

/** Narrows the target to the shapes near `other`, which comes from no index. */
async function withCandidates(
  pattern: Pattern,
  target: IndexedVariable,
  other: Expression,
  test: SpatialTest,
  { visible, isExistsBody }: Site,
): Promise<Pattern> {
  const constant = constantOf(other, visible);
  if (constant) {
    // The filter is left to say what is wrong with a constant that has no box.
    const box = boxOfTerm(constant);
    return box ? joinedInto(pattern, await spatialSearch(target, box, test)) : pattern;
  }
  const expression = closedForm(other, visible);
  if (expression) {
    const variable = hiddenVariable(`shape#${hiddenShapes++}`);
    const computed: Pattern = { kind: 'extend', input: joinOf([]), variable, expression };
    const candidates = joinOf([computed, { kind: 'custom', operator: spatialJoin(target, variable, test) }]);
    return joinedAt(pattern, [target.name], candidates);
  }
  const isBindable = other.kind === 'variable' && (isExistsBody || inScopeVariables(visible).includes(other.name));
  return isBindable ? joinedInto(pattern, spatialJoin(target, other.name, test)) : pattern;
}

function joinedInto(pattern: Pattern, operator: CustomOperator): Pattern {
  const inScope = operator.variables.filter((name) => inScopeVariables(pattern).includes(name));
  // A variable from outside reaches only the top of the pattern.
  if (inScope.length < operator.variables.length) return joinOf([pattern, { kind: 'custom', operator }]);
  return joinedAt(pattern, inScope, { kind: 'custom', operator });
}

/** Join(pattern, candidates), moved below BINDs and OPTIONALs so that the planner orders it among the triple patterns. */
function joinedAt(pattern: Pattern, variables: readonly string[], candidates: Pattern): Pattern {
  const settles = (part: Pattern) =>
    variables.every((name) => alwaysBound(part).includes(name) || soleBinder(name, pattern) === part);
  const part = requiredParts(pattern).find(settles);
  const isAmongTriples = pattern.kind === 'join' && part && requiredParts(part).length === 0;
  if (!part || isAmongTriples) return joinOf([pattern, candidates]);
  return mapChildren(pattern, (child) => (child === part ? joinedAt(part, variables, candidates) : child));
}
