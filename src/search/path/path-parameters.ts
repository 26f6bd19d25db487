/** The body of `SERVICE pathSearch:`, read and checked. */
import { QueryError } from '../../base/errors.js';
import type { Term } from '../../rdf/terms.js';
import type { Pattern, ServicePart } from '../../sparql/algebra/algebra.js';
import { inScopeVariables, unique } from '../../sparql/algebra/variables.js';
import type { RewriteBody } from '../../sparql/extension.js';
import type { Algorithm } from './algorithms/algorithm.js';
import { allEdges } from './algorithms/all-edges.js';
import { allPaths } from './algorithms/all-paths.js';
import { longestPath } from './algorithms/longest-path.js';
import { allShortestPaths, anyPath, kShortestPaths, shortestPath } from './algorithms/shortest-paths.js';
import { localName, ParameterValues } from './parameter-values.js';

const ALGORITHMS = new Map<string, Algorithm>(
  Object.entries({ allPaths, anyPath, shortestPath, allShortestPaths, kShortestPaths, longestPath, allEdges }),
);

/** Where paths begin, or where they finish: a variable, constants, or neither. */
export interface Side {
  readonly variable?: string;
  readonly constants?: readonly Term[];
}

export interface PathParameters {
  readonly algorithm: Algorithm;
  readonly algorithmName: string;
  readonly source: Side;
  readonly target: Side;
  readonly start: string;
  readonly end: string;
  readonly pathColumn: string;
  readonly edgeColumn: string;
  /** Distinct, and without `start` and `end`. The weight is one of them. */
  readonly edgeProperties: readonly string[];
  readonly weight?: string;
  readonly cost?: string;
  readonly length?: string;
  readonly undirected: boolean;
  /** At least 1. */
  readonly minDepth: number;
  readonly cartesian: boolean;
  /** Infinity when there is no bound, as is `maxDepth`. */
  readonly pathsPerTarget: number;
  readonly maxDepth: number;
  readonly indexId?: string;
  readonly edgePattern?: Pattern;
}

export async function readPathParameters(
  parts: readonly ServicePart[],
  rewriteBody: RewriteBody,
): Promise<PathParameters> {
  const written = readEdgePattern(parts);
  const edgePattern = written && (await rewriteBody(written));
  const values = new ParameterValues(parts.flatMap((part) => (part.kind === 'triples' ? part.triples : [])));
  const [start, end] = [values.variable('start'), values.variable('end')];
  const weight = values.optionalVariable('weight');
  const properties = values.variables('edgeProperty').filter((name) => name !== start && name !== end);
  const cap = values.integer('numPathsPerTarget');
  const parameters: PathParameters = {
    ...readAlgorithm(values),
    source: readSide(values, 'source'),
    target: readSide(values, 'target'),
    start,
    end,
    pathColumn: values.variable('pathColumn'),
    edgeColumn: values.variable('edgeColumn'),
    edgeProperties: unique(weight === undefined ? properties : [...properties, weight]),
    weight,
    cost: values.optionalVariable('cost'),
    length: values.optionalVariable('length'),
    undirected: values.boolean('undirected') ?? false,
    minDepth: Math.max(1, values.integer('minDepth', 0) ?? 1),
    cartesian: values.boolean('cartesian') ?? true,
    pathsPerTarget: cap === undefined || cap < 0 ? Infinity : cap,
    maxDepth: values.integer('maxDepth', 0) ?? Infinity,
    indexId: values.iri('indexid'),
    edgePattern,
  };
  checkRoles(parameters);
  checkEdgePattern(parameters);
  return parameters;
}

/** The variables of the sides. */
export function sideVariables({ source, target }: PathParameters): string[] {
  return [source.variable, target.variable].filter((name) => name !== undefined);
}

/** The variables that describe an edge of a path. */
export function edgeVariables(parameters: PathParameters): string[] {
  const { start, end, pathColumn, edgeColumn, edgeProperties, cost, length } = parameters;
  return [start, end, pathColumn, edgeColumn, ...edgeProperties, cost, length].filter((name) => name !== undefined);
}

function readEdgePattern(parts: readonly ServicePart[]): Pattern | undefined {
  const other = parts.find((part) => part.kind === 'other');
  if (other) {
    throw new QueryError(
      `${other.name} cannot stand directly in SERVICE pathSearch:; put it in the { } of the edge pattern, or outside the service`,
    );
  }
  const groups = parts.filter((part) => part.kind === 'group');
  if (groups.length > 1) throw new QueryError(`SERVICE pathSearch: takes one edge pattern, but has ${groups.length}`);
  return groups.at(0)?.pattern;
}

function readAlgorithm(values: ParameterValues): Pick<PathParameters, 'algorithm' | 'algorithmName'> {
  const iri = values.iri('algorithm') ?? 'allPaths';
  const algorithmName = localName(iri);
  const algorithm = ALGORITHMS.get(algorithmName);
  if (algorithm) return { algorithm, algorithmName };
  const known = [...ALGORITHMS.keys()].map((name) => `pathSearch:${name}`);
  throw new QueryError(`pathSearch:algorithm names the unknown algorithm <${iri}>; use ${known.join(', ')}`);
}

function readSide(values: ParameterValues, name: 'source' | 'target'): Side {
  const terms = values.all(name);
  const constants = terms.filter((term) => term.termType !== 'Variable');
  if (terms.length === 0) return {};
  if (constants.length === terms.length) return { constants };
  if (terms.length > 1) throw new QueryError(`pathSearch:${name} takes either constants or one variable`);
  return { variable: values.variable(name) };
}

function checkRoles(parameters: PathParameters): void {
  const variables = [...sideVariables(parameters), ...edgeVariables(parameters)];
  const repeated = variables.find((name, position) => variables.indexOf(name) !== position);
  if (repeated === undefined) return;
  throw new QueryError(`?${repeated} is given to two parameters of SERVICE pathSearch:; each needs its own variable`);
}

function checkEdgePattern({ edgePattern, start, end, edgeProperties, weight }: PathParameters): void {
  if (!edgePattern) return;
  const bound = inScopeVariables(edgePattern);
  const properties = edgeProperties.map((name) => [name === weight ? 'weight' : 'edgeProperty', name]);
  const roles = [['start', start], ['end', end], ...properties];
  for (const [role, name] of roles) {
    if (!bound.includes(name)) throw new QueryError(`the edge pattern does not bind ?${name}, the pathSearch:${role}`);
  }
}
