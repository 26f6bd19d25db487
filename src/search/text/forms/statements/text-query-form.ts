/** Jena's `( ?s ?score ?literal ?graph ?property ) text:query ( property… "text" limit "lang:xx" "highlight:…" )`. */
import { QueryError } from '../../../../base/errors.js';
import { BUILT_IN_PREFIXES } from '../../../../rdf/prefixes.js';
import type { Literal, Term } from '../../../../rdf/terms.js';
import { XSD } from '../../../../rdf/vocabulary.js';
import { floatLiteral } from '../../../../rdf/xsd/literals.js';
import { showTerm } from '../../../arguments/pattern-terms.js';
import { readHighlightOptions } from './highlight-options.js';
import { readLimit } from './read-limit.js';
import type { SearchArguments, StatementForm } from './statement-search.js';

const NAME = 'text:query';
const DEFAULT_LIMIT = 10_000;
const OPTION = /^(lang|highlight):(.*)$/s;

export const TEXT_QUERY_FORM: StatementForm = {
  name: NAME,
  iri: `${BUILT_IN_PREFIXES.text}query`,
  outputs: ['score', 'literal', 'graph', 'property'],
  syntax: { allowsLeadingWildcards: true },
  takesVariables: true,
  matchedPart: () => 'subject',
  scoreLiteral: floatLiteral,
  readArguments,
};

function readArguments(items: readonly Term[]): SearchArguments | undefined {
  const textPlace = items.findIndex(({ termType }) => termType !== 'NamedNode');
  const text = items[textPlace];
  if (textPlace === -1 || !isString(text)) return undefined;

  const { limit, lang, highlight } = readOptions(items.slice(textPlace + 1));
  const language = (text.language || lang?.value)?.toLowerCase();
  return {
    text: text.value,
    fields: [...new Set(items.slice(0, textPlace).map(({ value }) => value))],
    language: language === 'none' ? '' : language,
    limit: readLimit(NAME, limit?.term) ?? DEFAULT_LIMIT,
    leastScore: -Infinity,
    highlight: highlight && readHighlightOptions(highlight.value),
  };
}

/** What follows the text, by name, in any order. */
function readOptions(terms: readonly Term[]): Partial<Record<string, { term: Term; value: string }>> {
  const options: ReturnType<typeof readOptions> = {};
  for (const term of terms) {
    const option = isString(term) ? OPTION.exec(term.value) : [term.value, 'limit', term.value];
    if (!option) {
      throw new QueryError(`after its text, ${NAME} takes a limit, "lang:…" and "highlight:…", not ${showTerm(term)}`);
    }
    const [, name, value] = option;
    const earlier = options[name];
    if (earlier) throw new QueryError(`${NAME} cannot have both ${showTerm(earlier.term)} and ${showTerm(term)}`);
    options[name] = { term, value };
  }
  return options;
}

function isString(term: Term): term is Literal {
  return term.termType === 'Literal' && (term.language !== '' || term.datatype.value === XSD.string);
}
