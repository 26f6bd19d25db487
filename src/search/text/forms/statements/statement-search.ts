/** What `pf:textMatch` and `text:query` have in common: a search whose documents are triples. */
import type { Literal, Term } from '../../../../rdf/terms.js';
import type { PatternTerm } from '../../../../sparql/algebra/algebra.js';
import { unique, variablesAmong } from '../../../../sparql/algebra/variables.js';
import { showTerm } from '../../../arguments/pattern-terms.js';
import type { LuceneOptions } from '../../query/parse-lucene.js';
import type { TextSettings, TriplePart } from '../../text-settings.js';
import type { SnippetStyle } from '../snippet.js';

/** What the object of a search asks for. */
export interface SearchArguments {
  readonly text: string;
  /** Predicates, any of which may match. With none, all are searched. */
  readonly fields: readonly string[];
  /** Only literals with this tag. The empty one means those without. */
  readonly language?: string;
  readonly limit: number;
  readonly leastScore: number;
  readonly highlight?: SnippetStyle;
}

/** The names of the variables after the first in the subject list. */
export interface Outputs {
  readonly score?: string;
  readonly literal?: string;
  readonly graph?: string;
  readonly property?: string;
}

/** The rules in which the two forms differ. */
export interface StatementForm {
  readonly name: string;
  readonly iri: string;
  /** What may follow the match in the subject list, in order. */
  readonly outputs: readonly (keyof Outputs)[];
  readonly syntax: LuceneOptions;
  /** Whether the rest of the group may give values to the arguments and the outputs. */
  readonly takesVariables: boolean;
  matchedPart(settings: TextSettings): TriplePart;
  scoreLiteral(score: number): Literal;
  /** Undefined if there is no text among them, which finds nothing. */
  readArguments(items: readonly Term[]): SearchArguments | undefined;
}

export interface StatementSearch {
  readonly form: StatementForm;
  readonly match: PatternTerm;
  readonly outputs: Outputs;
  /** The object, or the items of its list. */
  readonly items: readonly PatternTerm[];
  /** The match is bound by something written earlier, so the limit counts the hits of each of its values. */
  readonly limitsEachMatch: boolean;
}

export function variablesOfStatementSearch({ form, match, outputs, items }: StatementSearch): string[] {
  const outputVariables = form.outputs.flatMap((output) => outputs[output] ?? []);
  return unique([...variablesAmong([match]), ...outputVariables, ...variablesAmong(items)]);
}

export function describeStatementSearch({ form, items }: StatementSearch): string {
  const shown = items.map(showTerm).join(' ');
  return items.length === 1 ? `${form.name} ${shown}` : `${form.name} (${shown})`;
}
