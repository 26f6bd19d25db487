import { useState } from 'preact/hooks';
import { LABEL_PROPERTIES } from '../../api/labels.js';
import { counted, formatCount } from '../../components/amounts.js';
import { ErrorNotice } from '../../components/notice.js';
import { useRequest } from '../../components/use-request.js';
import { GroupView } from './group-view.js';
import { ALPHABET, shortName } from './names.js';
import { type Group, valuePages } from './resource-queries.js';

const GROUPS_AT_ONCE = 40;

/** All the links in one direction. */
export function LinksCard({ title, iri, groups }: { title: string; iri: string; groups: readonly Group[] }) {
  const [count, setCount] = useState(GROUPS_AT_ONCE);
  const { value, error } = useRequest(
    async (signal) => {
      const shown = [...groups].sort(compareGroups).slice(0, count);
      return { shown, pages: await valuePages(iri, shown, 0, signal) };
    },
    [groups, count],
  );
  if (groups.length === 0) return null;

  return (
    <section class="card" aria-label={title}>
      <h2>
        {title}
        <span class="resource-page-count">{formatCount(groups.reduce((sum, group) => sum + group.count, 0))}</span>
      </h2>
      <ErrorNotice error={error} />
      {!value && error === undefined && <p class="muted">Loading…</p>}
      {value && (
        <dl>
          {value.shown.map((group, place) => (
            <GroupView key={group.predicate} iri={iri} group={group} firstPage={value.pages[place]} />
          ))}
        </dl>
      )}
      {count < groups.length && (
        <button class="resource-page-more" onClick={() => setCount(count + GROUPS_AT_ONCE)}>
          Show more of the {counted(groups.length, 'predicate')}
        </button>
      )}
    </section>
  );
}

/** Labels first, and then by name. */
function compareGroups(left: Group, right: Group): number {
  const isLabel = ({ predicate }: Group) => Number(LABEL_PROPERTIES.includes(predicate));
  return isLabel(right) - isLabel(left) || ALPHABET.compare(shortName(left.predicate), shortName(right.predicate));
}
