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
  /** The last such view is shown first. */
  readonly suitsAnswer: boolean;
}

export function viewsOf(table: Table, text: string): View[] {
  const props = { table, snippets: snippetVariables(text) };
  const views: View[] = [{ name: 'Table', Icon: TableIcon, content: <ResultTable {...props} />, suitsAnswer: true }];
  const shapeCount = [...geometryTerms(table)].length;
  if (shapeCount > 0) {
    const suitsAnswer = shapeCount >= table.rows.length / 2;
    views.push({ name: 'Map', Icon: MapIcon, content: <LazyMap {...props} />, suitsAnswer });
  }
  const paths = table.kind === 'solutions' ? pathsIn(text, { ...table, warnings: [] }) : undefined;
  if (paths) views.push({ name: 'Paths', Icon: Waypoints, content: <PathView paths={paths} />, suitsAnswer: true });
  return views;
}

function LazyMap(props: { table: Table; snippets: SnippetFormats }) {
  const { value, error } = useRequest(() => import('./map/map-view.js'), []);
  if (value) return <value.MapView {...props} />;
  return error ? <ErrorNotice error={error} /> : <p class="results-view-message muted">Loading the map…</p>;
}
