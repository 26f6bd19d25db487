import { termToNTriples } from '../../../formats/term-syntax.js';
import type { Term } from '../../../rdf/terms.js';
import { prefixedName, revision } from '../../api/store-facts.js';
import { formatCount } from '../../components/amounts.js';
import { LongList } from '../../components/long-list.js';
import { ErrorNotice } from '../../components/notice.js';
import { useRequest } from '../../components/use-request.js';
import { linkTo } from '../../shell/route.js';
import { type Graph, labelOf, queryIn } from './graphs.js';
import { type GraphOverview, type Partition, readOverview } from './read-overview.js';
import './overview.css';

export function Overview({ graph }: { graph: Graph }) {
  const { value, error, isLoading } = useRequest((signal) => readOverview(graph, signal), [revision.value]);
  return (
    <section class="card" aria-label="Overview" aria-busy={isLoading}>
      <div class="toolbar">
        <h2>{graph.isMerge ? 'All graphs, merged as queries read them' : labelOf(graph)}</h2>
        {isLoading && <span class="muted push-right">Counting…</span>}
      </div>
      <ErrorNotice error={error} />
      {value && (
        <>
          <Totals overview={value} />
          <div class="overview-partitions">
            <Bars
              title="Classes"
              partitions={value.classes}
              queryFor={(type) => queryIn(graph, `?instance a ${type}`)}
            />
            <Bars
              title="Predicates"
              partitions={value.predicates}
              queryFor={(predicate) => queryIn(graph, `?subject ${predicate} ?object`)}
            />
          </div>
        </>
      )}
    </section>
  );
}

function Totals({ overview: { triples, subjects, predicates, objects } }: { overview: GraphOverview }) {
  const totals = { Triples: triples, Subjects: subjects, Predicates: predicates.length, Objects: objects };
  return (
    <dl class="overview-totals">
      {Object.entries(totals).map(([name, count]) => (
        <div key={name}>
          <dt class="muted">{name}</dt>
          <dd>{formatCount(count)}</dd>
        </div>
      ))}
    </dl>
  );
}

interface BarsProps {
  readonly title: string;
  readonly partitions: readonly Partition[];
  /** Takes the term as SPARQL writes it. */
  readonly queryFor: (term: string) => string;
}

function Bars({ title, partitions, queryFor }: BarsProps) {
  return (
    <LongList title={title} items={partitions} first={12} textOf={({ term }) => `${nameOf(term)} ${term.value}`}>
      {({ term, count }) => {
        const written = termToNTriples(term);
        // In a query, a blank node would match every class.
        const query = term.termType === 'BlankNode' ? undefined : queryFor(written);
        return (
          <li key={written}>
            <a class="overview-bar" href={query && linkTo('query', { query })} title={term.value}>
              <span class="overview-fill" style={{ width: `${(100 * count) / partitions[0].count}%` }} />
              <span class="overview-name">
                <bdi>{nameOf(term)}</bdi>
              </span>
              <span class="number">{formatCount(count)}</span>
            </a>
          </li>
        );
      }}
    </LongList>
  );
}

function nameOf(term: Term): string {
  return term.termType === 'NamedNode' ? (prefixedName(term.value) ?? term.value) : termToNTriples(term);
}
