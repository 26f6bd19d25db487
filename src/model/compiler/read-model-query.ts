import { describePlace, type Place, QueryError } from '../../base/errors.js';
import type { Point } from '../../formats/input/text-window.js';
import { BUILT_IN_PREFIXES, COMMON_PREFIXES } from '../../rdf/prefixes.js';
import type { Query, Update } from '../../sparql/algebra/algebra.js';
import { visibleVariables } from '../../sparql/algebra/variables.js';
import { parseSparql } from '../../sparql/parse-sparql.js';
import type { ModelQuery } from '../node-kind.js';
import { costlyPartOf } from '../routing/write-cost.js';
import type { Diagnostics } from './diagnostics.js';
import type { ModelGraph } from './model-graph.js';
import { unrepeatableParts } from './unrepeatable-parts.js';

interface WrittenQuery {
  readonly property: string;
  readonly text: string;
  readonly place: Place;
  /** Where the text starts, if the file holds it character for character. */
  readonly textStart?: Point;
  readonly requiredVariables: readonly string[];
}

/** Parses a query that a model holds. If it cannot define an index, reports why and returns nothing. */
export function readModelQuery(
  written: WrittenQuery,
  graph: ModelGraph,
  diagnostics: Diagnostics,
): ModelQuery | undefined {
  const { text, place } = written;
  const subject = `the query of ${graph.showIri(written.property)}`;
  let query: Query | Update;
  try {
    const prefixes = { ...COMMON_PREFIXES, ...BUILT_IN_PREFIXES, ...graph.prefixes };
    query = parseSparql(text, { prefixes, baseIri: graph.baseIri });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const exactPlace = placeInFile(written, error.place);
    const where = exactPlace || !error.place?.line ? '' : `, at its ${describePlace(error.place)}`;
    diagnostics.error(exactPlace ?? place, `in ${subject}${where}: ${error.problem}`);
    return undefined;
  }

  if (query.form !== 'select') {
    diagnostics.error(place, `${subject} must be a SELECT of ${listVariables(written.requiredVariables)}`);
    return undefined;
  }
  const problems = problemsOf(query, written.requiredVariables);
  for (const problem of problems) diagnostics.error(place, `${subject} ${problem}`);
  if (problems.length > 0) return undefined;

  const costlyPart = costlyPartOf(query, written.requiredVariables);
  if (costlyPart) {
    diagnostics.warn(place, `${subject} has ${costlyPart}, so even a small write may have to read much of the store`);
  }
  return { text, query, place };
}

function problemsOf({ pattern }: Query, requiredVariables: readonly string[]): string[] {
  const problems = unrepeatableParts(pattern).map(
    (part) => `cannot use ${part}: an index needs a query that gives the same answer for the same data`,
  );
  const selected = visibleVariables(pattern);
  const missing = requiredVariables.filter((name) => !selected.includes(name));
  if (missing.length > 0) {
    problems.push(`must select ${listVariables(requiredVariables)}, but lacks ${listVariables(missing)}`);
  }
  return problems;
}

function listVariables(names: readonly string[]): string {
  return names.map((name) => `?${name}`).join(' ');
}

function placeInFile({ place, textStart }: WrittenQuery, { line, column }: Place = {}): Place | undefined {
  if (!textStart || line === undefined || column === undefined) return undefined;
  return {
    file: place.file,
    line: textStart.line + line - 1,
    column: line === 1 ? textStart.column + column - 1 : column,
  };
}
