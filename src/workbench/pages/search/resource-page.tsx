import { Check, Copy, ExternalLink } from 'lucide-preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { isWritableIri } from '../../api/patterns.js';
import { revision } from '../../api/store-facts.js';
import { ErrorNotice, Notice } from '../../components/notice.js';
import { IriView, isWebAddress } from '../../components/term-view.js';
import { useRequest } from '../../components/use-request.js';
import { linkTo, route } from '../../shell/route.js';
import { LinksCard } from './links-card.js';
import { shortName, Types } from './names.js';
import { MOST_GRAPHS, type Overview, overviewOf, triplesInGraph, triplesWithPredicate } from './resource-queries.js';
import { FILE_CHECKSUM, StoredFile } from './stored-file.js';
import './resource-page.css';

export function ResourcePage() {
  const iri = route.value.parameters.get('iri') ?? '';
  return (
    <div class="resource-page stack">
      {iri !== '' && isWritableIri(iri) ? <Resource key={iri} iri={iri} /> : <NoIri text={iri} />}
    </div>
  );
}

function NoIri({ text }: { text: string }) {
  return (
    <>
      <h1>Resource</h1>
      <Notice tone="warning">
        {text === ''
          ? 'This address names no resource.'
          : `“${text}” is not an IRI: it has a character that none may hold.`}{' '}
        <a href={linkTo('search')}>Search for a resource</a>.
      </Notice>
    </>
  );
}

function Resource({ iri }: { iri: string }) {
  const { value: overview, error, isLoading } = useRequest((signal) => overviewOf(iri, signal), [revision.value]);
  const heading = useRef<HTMLHeadingElement>(null);
  // The link that led here is gone, and the keyboard's place with it.
  useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);

  return (
    <>
      <header class="resource-page-header">
        <div class="toolbar">
          <h1 ref={heading} tabIndex={-1}>
            <bdi>{isLoading && !overview ? 'Loading…' : (overview?.labels.get(iri) ?? shortName(iri))}</bdi>
          </h1>
          {overview && <Types types={overview.types} labels={overview.labels} />}
        </div>
        <Address iri={iri} />
        {overview && <Graphs overview={overview} />}
        {overview?.outgoing.some(({ predicate }) => predicate === FILE_CHECKSUM) && <StoredFile iri={iri} />}
      </header>
      <ErrorNotice error={error} />
      {overview && (
        <>
          <OtherRoles iri={iri} overview={overview} />
          <LinksCard title="Links out" iri={iri} groups={overview.outgoing} />
          <LinksCard title="Links in" iri={iri} groups={overview.incoming} />
        </>
      )}
    </>
  );
}

function Address({ iri }: { iri: string }) {
  const text = useRef<HTMLElement>(null);
  const [isCopied, setCopied] = useState(false);

  async function copy() {
    try {
      await navigator.clipboard.writeText(iri);
      setCopied(true);
    } catch {
      // A page without HTTPS has no clipboard. The user can copy a selection.
      if (text.current) getSelection()?.selectAllChildren(text.current);
    }
  }

  return (
    <div class="resource-page-address">
      <code ref={text}>{iri}</code>
      <button
        class="quiet icon"
        aria-label={isCopied ? 'Copied' : 'Copy the IRI'}
        title="Copy the IRI"
        onClick={() => void copy()}
        onBlur={() => setCopied(false)}
      >
        {isCopied ? <Check /> : <Copy />}
      </button>
      {isWebAddress(iri) && (
        <a
          class="button quiet icon"
          href={iri}
          target="_blank"
          rel="noreferrer"
          aria-label="Open on the web"
          title="Open on the web"
        >
          <ExternalLink />
        </a>
      )}
    </div>
  );
}

function Graphs({ overview: { graphs, labels } }: { overview: Overview }) {
  if (graphs.length === 0) return null;
  return (
    <p class="toolbar">
      <span class="muted">{graphs.length === 1 ? 'Described in the graph' : 'Described in the graphs'}</span>
      {graphs.slice(0, MOST_GRAPHS).map((graph) => (
        <IriView key={graph} iri={graph} label={labels.get(graph)} />
      ))}
      {graphs.length > MOST_GRAPHS && <span class="muted">and others</span>}
    </p>
  );
}

function OtherRoles({ iri, overview }: { iri: string; overview: Overview }) {
  const { outgoing, incoming, isPredicate, isGraph } = overview;
  const sample = (pattern: string) => linkTo('query', { query: `SELECT * { ${pattern} } LIMIT 100` });
  if (outgoing.length + incoming.length === 0 && !isPredicate && !isGraph) {
    return (
      <Notice>
        No triple in the store has this IRI. <a href={linkTo('search')}>Search for a resource</a>.
      </Notice>
    );
  }
  return (
    <>
      {isPredicate && (
        <Notice>
          This is a predicate. <a href={sample(triplesWithPredicate(iri))}>Query the triples that use it</a>.
        </Notice>
      )}
      {isGraph && (
        <Notice>
          This is a graph. <a href={sample(triplesInGraph(iri))}>Query its triples</a>.
        </Notice>
      )}
    </>
  );
}
