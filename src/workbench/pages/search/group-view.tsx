/** The links of one predicate: a few at first, then a page at a time. */
import { ChevronLeft, ChevronRight } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { termToNTriples } from '../../../formats/term-syntax.js';
import type { Term } from '../../../rdf/terms.js';
import { languageRank } from '../../api/labels.js';
import { formatCount } from '../../components/amounts.js';
import { ErrorNotice } from '../../components/notice.js';
import { useRequest } from '../../components/use-request.js';
import { ALPHABET, VocabularyTerm } from './names.js';
import { type Group, type ValuePage, valuePages, VALUES_PER_PAGE } from './resource-queries.js';
import { ValueView } from './value-view.js';

const FIRST_VALUES = 8;
const FIRST_TRANSLATIONS = 4;

export function GroupView({ iri, group, firstPage }: { iri: string; group: Group; firstPage: ValuePage }) {
  const [isOpen, setOpen] = useState(false);
  const [offset, setOffset] = useState(0);
  const later = useRequest(
    async (signal) => (offset === 0 ? undefined : (await valuePages(iri, [group], offset, signal))[0]),
    [offset, firstPage],
  );
  const page = (offset > 0 && later.value) || firstPage;
  const values = inReadingOrder(page);
  const few = new Set(values.map(languageOf)).size > 1 ? FIRST_TRANSLATIONS : FIRST_VALUES;
  const isFoldable = group.count > few + 1;

  function toggle() {
    setOpen(!isOpen);
    setOffset(0);
  }

  return (
    <div class="resource-page-group">
      <dt>
        <VocabularyTerm iri={group.predicate} labels={firstPage.labels} />
        {group.count > 1 && <span class="resource-page-count">{formatCount(group.count)}</span>}
      </dt>
      <dd>
        {isOpen && group.count > VALUES_PER_PAGE && <Pager offset={offset} count={group.count} onMove={setOffset} />}
        <ErrorNotice error={later.error} />
        <ul aria-busy={page.offset !== offset}>
          {(isFoldable && !isOpen ? values.slice(0, few) : values).map((term) => (
            <li key={termToNTriples(term)}>
              <ValueView term={term} page={page} />
            </li>
          ))}
        </ul>
        {isFoldable && (
          <button class="resource-page-more" aria-expanded={isOpen} onClick={toggle}>
            {isOpen ? 'Show fewer' : `Show ${formatCount(group.count - few)} more`}
          </button>
        )}
      </dd>
    </div>
  );
}

function Pager({ offset, count, onMove }: { offset: number; count: number; onMove: (offset: number) => void }) {
  const end = Math.min(offset + VALUES_PER_PAGE, count);
  return (
    <div class="resource-page-pager toolbar">
      <button
        class="icon"
        aria-label="Previous page"
        disabled={offset === 0}
        onClick={() => onMove(offset - VALUES_PER_PAGE)}
      >
        <ChevronLeft />
      </button>
      <button class="icon" aria-label="Next page" disabled={end === count} onClick={() => onMove(end)}>
        <ChevronRight />
      </button>
      <span class="muted" role="status">
        {formatCount(offset + 1)}–{formatCount(end)} of {formatCount(count)}
      </span>
    </div>
  );
}

function languageOf(term: Term): string {
  return term.termType === 'Literal' ? term.language : '';
}

/** The reader's languages first, and then by name. */
function inReadingOrder({ values, labels }: ValuePage): Term[] {
  const nameOf = (term: Term) => (term.termType === 'NamedNode' && labels.get(term.value)) || term.value;
  return [...values].sort(
    (left, right) =>
      languageRank(languageOf(left)) - languageRank(languageOf(right)) ||
      ALPHABET.compare(languageOf(left), languageOf(right)) ||
      ALPHABET.compare(nameOf(left), nameOf(right)),
  );
}
