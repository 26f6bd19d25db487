import { useMemo, useState } from 'preact/hooks';
import { termToNTriples } from '../../../../formats/term-syntax.js';
import type { Term } from '../../../../rdf/terms.js';
import { labelsOf } from '../../../api/labels.js';
import type { Solutions } from '../../../api/sparql.js';
import { prefixedName, prefixes } from '../../../api/store-facts.js';
import { counted, formatCount } from '../../../components/amounts.js';
import { GraphDrawing } from '../../../components/drawing/graph-drawing.js';
import type { Graph, GraphNode } from '../../../components/drawing/graph.js';
import { Notice } from '../../../components/notice.js';
import { hasResourcePage } from '../../../components/term-view.js';
import { useRequest } from '../../../components/use-request.js';
import { linkTo } from '../../../shell/route.js';
import { findPaths, type FoundPaths, MOST_EDGES, MOST_PATHS, type Path } from './found-paths.js';
import './path-view.css';

type NameOf = (term: Term) => string;

/** Nothing if the answer is not that of a path search. */
export function pathsIn(queryText: string, solutions: Solutions): FoundPaths | undefined {
  return findPaths(queryText, solutions, prefixes.peek());
}

export function PathView({ paths: found }: { paths: FoundPaths }) {
  const { paths } = found;
  const [chosen, setChosen] = useState<Path>();
  // Without labels, the nodes show their IRIs.
  const { value: labels, isLoading } = useRequest((signal) => labelsOf(irisIn(paths), signal), [paths]);
  const nameOf: NameOf = (term) => (term.termType === 'NamedNode' && labels?.get(term.value)) || plainName(term);
  const graph = useMemo(() => graphOf(paths, nameOf), [paths, labels]);

  const highlighted = paths.find((path) => path === chosen);
  const lit = new Set(highlighted?.edges.flatMap(({ id, from, to }) => [id, termToNTriples(from), termToNTriples(to)]));

  return (
    <div class="stack path-view">
      <Bound found={found} />
      <div class="path-view-panes">
        {isLoading ? (
          <p class="muted">Reading the labels…</p>
        ) : (
          <GraphDrawing
            label="Paths"
            graph={graph}
            toneOf={(id) => highlighted && (lit.has(id) ? 'accent' : 'faded')}
          />
        )}
        {!isLoading && paths[0].number !== undefined && (
          <ul class="path-view-list" aria-label="Highlight a path">
            {paths.map((path) => (
              <li key={path.number}>
                <button
                  type="button"
                  class="quiet"
                  aria-pressed={path === highlighted}
                  onClick={() => setChosen(path === highlighted ? undefined : path)}
                >
                  <span class="muted">{summaryOf(path)}</span>
                  <span>{routeOf(path, nameOf)}</span>
                </button>
              </li>
            ))}
          </ul>
        )}
      </div>
    </div>
  );
}

function Bound({ found: { paths, total, isCutShort } }: { found: FoundPaths }) {
  if (!isCutShort && paths.length === total) return null;
  const shown = isCutShort ? `${MOST_EDGES} edges` : `${formatCount(paths.length)} of ${counted(total, 'path')}`;
  return (
    <Notice>
      This shows the first {shown}. A drawing holds up to {MOST_PATHS} paths with {MOST_EDGES} different edges; the
      table has the rest.
    </Notice>
  );
}

function irisIn(paths: readonly Path[]): string[] {
  const terms = paths.flatMap(({ edges }) => edges.flatMap(({ from, to, properties }) => [from, to, ...properties]));
  return terms.filter(({ termType }) => termType === 'NamedNode').map(({ value }) => value);
}

function plainName({ termType, value }: Term): string {
  if (termType === 'NamedNode') return prefixedName(value) ?? value;
  return termType === 'BlankNode' ? `_:${value}` : value;
}

function graphOf(paths: readonly Path[], nameOf: NameOf): Graph {
  const edges = [...new Map(paths.flatMap((path) => path.edges).map((edge) => [edge.id, edge])).values()];
  const nodes = edges.flatMap(({ from, to }) => [from, to]).map((term) => nodeOf(term, nameOf));
  return {
    nodes: [...new Map(nodes.map((node) => [node.id, node])).values()],
    edges: edges.map(({ id, from, to, properties }) => ({
      id,
      from: termToNTriples(from),
      to: termToNTriples(to),
      label: properties.map(nameOf).join(', '),
    })),
  };
}

function nodeOf(term: Term, nameOf: NameOf): GraphNode {
  const isLink = term.termType === 'NamedNode' && hasResourcePage(term.value);
  const href = isLink ? linkTo('resource', { iri: term.value }) : undefined;
  return { id: termToNTriples(term), title: nameOf(term), hint: term.value, href };
}

function summaryOf({ number, edges, cost }: Path): string {
  return `Path ${number} · ${counted(edges.length, 'edge')}${cost === undefined ? '' : ` · cost ${cost}`}`;
}

/** A filter outside the search can leave a gap in a path. */
function routeOf({ edges }: Path, nameOf: NameOf): string {
  const stretches = edges.map(({ from, to }, step) => {
    if (step === 0) return `${nameOf(from)} → ${nameOf(to)}`;
    const goesOn = termToNTriples(edges[step - 1].to) === termToNTriples(from);
    return `${goesOn ? '' : ` … ${nameOf(from)}`} → ${nameOf(to)}`;
  });
  return stretches.join('');
}
