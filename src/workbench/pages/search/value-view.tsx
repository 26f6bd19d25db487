import { useState } from 'preact/hooks';
import type { Literal, Term } from '../../../rdf/terms.js';
import { IriView, LiteralTag, TermView } from '../../components/term-view.js';
import { listItems } from './blank-nodes.js';
import { VocabularyTerm } from './names.js';
import type { ValuePage } from './resource-queries.js';

const LONG_TEXT = 400;
/** Blank nodes that share their parts would otherwise multiply without end. */
const DEEPEST = 6;

interface Props {
  readonly term: Term;
  readonly page: ValuePage;
  /** The blank nodes that this one is shown in. */
  readonly within?: readonly string[];
}

export function ValueView({ term, page, within = [] }: Props) {
  if (term.termType === 'NamedNode') return <IriView iri={term.value} label={page.labels.get(term.value)} />;
  if (term.termType === 'Literal') return <LiteralView literal={term} />;

  const statements = page.blankNodes.get(term.value);
  if (!statements || within.includes(term.value) || within.length >= DEEPEST) return <TermView term={term} />;
  const inner = (value: Term) => <ValueView term={value} page={page} within={[...within, term.value]} />;
  const items = listItems(term, page.blankNodes);
  if (items) {
    return (
      <ol class="resource-page-list">
        {items.map((item, place) => (
          <li key={place}>{inner(item)}</li>
        ))}
      </ol>
    );
  }
  return (
    <dl class="resource-page-blank">
      {statements.map(({ predicate, value }, place) => (
        <div key={place}>
          <dt>
            <VocabularyTerm iri={predicate} labels={page.labels} />
          </dt>
          <dd>{inner(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

function LiteralView({ literal }: { literal: Literal }) {
  const [isWhole, setWhole] = useState(false);
  if (literal.value.length <= LONG_TEXT) return <TermView term={literal} />;
  const start = literal.value.slice(0, LONG_TEXT).replace(/\p{Surrogate}$/u, '');
  return (
    <>
      <bdi lang={literal.language || undefined}>{isWhole ? literal.value : `${start}…`}</bdi>
      <LiteralTag literal={literal} />{' '}
      <button class="resource-page-more" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
        {isWhole ? 'Show less' : 'Show the whole text'}
      </button>
    </>
  );
}
