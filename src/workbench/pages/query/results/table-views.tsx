/** The ways in which the rows of an answer can be shown. */
import { type LucideIcon, Map as MapIcon, Table as TableIcon, Waypoints } from 'lucide-preact';
import type { ComponentChild } from 'preact';
import { ErrorNotice } from '../../../components/notice.js';
import { useRequest } from '../../../components/use-request.js';
import { pathsIn, PathView } from '../paths/path-view.js';
import { geometryTerms } from './map/geometry-terms.js';
import type { Table } from './outcome.js';
import { type SnippetFormats, snippetVariables } from './snippet-variables.js';
import { ResultTable } from './table/result-table.js';

export interface View {
  readonly name: string;
  readonly Icon: LucideIcon;
  readonly content: ComponentChild;
}

/** The table is the first, and the last is the one that suits the answer best. */
export function viewsOf(table: Table, text: string): View[] {
  const props = { table, snippets: snippetVariables(text) };
  const views: View[] = [{ name: 'Table', Icon: TableIcon, content: <ResultTable {...props} /> }];
  if (!geometryTerms(table).next().done) views.push({ name: 'Map', Icon: MapIcon, content: <LazyMap {...props} /> });
  const paths = table.kind === 'solutions' ? pathsIn(text, { ...table, warnings: [] }) : undefined;
  if (paths) views.push({ name: 'Paths', Icon: Waypoints, content: <PathView paths={paths} /> });
  return views;
}

function LazyMap(props: { table: Table; snippets: SnippetFormats }) {
  const { value, error } = useRequest(() => import('./map/map-view.js'), []);
  if (value) return <value.MapView {...props} />;
  return error ? <ErrorNotice error={error} /> : <p class="results-view-message muted">Loading the map…</p>;
}
