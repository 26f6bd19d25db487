import { useMemo, useState } from 'preact/hooks';
import { counted, formatCount } from '../../../../components/amounts.js';
import { PanZoom } from '../../../../components/drawing/pan-zoom.js';
import { Notice } from '../../../../components/notice.js';
import type { Table } from '../outcome.js';
import { RowDetails } from '../row-details.js';
import type { SnippetFormats } from '../snippet-variables.js';
import { chartOf, type Mark, MOST_SHAPES } from './chart.js';
import { isGeometry } from './geometry-terms.js';
import { LAND } from './land.js';
import './map-view.css';

const LARGEST_SCALE = 100_000;

export function MapView({ table, snippets }: { table: Table; snippets: SnippetFormats }) {
  const { marks, bounds, landTransform, faults, hasMore } = useMemo(() => chartOf(table), [table]);
  const [current, setCurrent] = useState<Mark>();
  // Thousands of elements, which no move of the pointer should render again.
  const shapes = useMemo(
    () => (
      <g>
        {marks.map((mark, key) => (
          <g
            key={key}
            class="map-view-shape"
            role="img"
            aria-label={`Shape in row ${mark.place + 1}`}
            tabindex={0}
            onPointerEnter={() => setCurrent(mark)}
            onFocus={() => setCurrent(mark)}
          >
            <Paths mark={mark} />
          </g>
        ))}
      </g>
    ),
    [marks],
  );

  return (
    <>
      {hasMore && <Notice tone="warning">The map has only the first {formatCount(MOST_SHAPES)} shapes.</Notice>}
      {faults.length > 0 && (
        <Notice tone="warning">
          {counted(faults.length, 'shape')} cannot be drawn: {faults[0]}
        </Notice>
      )}
      <div class="map-view">
        <PanZoom label="Map" bounds={bounds} largestFit={LARGEST_SCALE} largestScale={LARGEST_SCALE}>
          <g transform={landTransform}>
            <rect class="map-view-sea" x={-180} y={-90} width={360} height={180} />
            <path class="map-view-land" d={LAND} />
          </g>
          {shapes}
          <g class="map-view-current">{current && <Paths mark={current} />}</g>
        </PanZoom>
        {current && (
          <RowDetails
            row={table.rows[current.place]}
            place={current.place}
            variables={variablesToShow(table, current.place)}
            snippets={snippets}
            onClose={() => setCurrent(undefined)}
          />
        )}
      </div>
    </>
  );
}

/** Coordinates would crowd out the rest of a row. */
function variablesToShow({ variables, rows }: Table, place: number): readonly string[] {
  const others = variables.filter((name) => !isGeometry(rows[place][name]));
  return others.length > 0 ? others : variables;
}

function Paths({ mark: { areas, lines, points } }: { mark: Mark }) {
  return (
    <>
      {areas && <path class="map-view-area" d={areas} />}
      {lines && <path class="map-view-line" d={lines} />}
      {points && <path class="map-view-halo" d={points} />}
      {points && <path class="map-view-point" d={points} />}
    </>
  );
}
