import { ArrowDown, ArrowUp } from 'lucide-preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { prefixes } from '../../../../api/store-facts.js';
import { formatCount } from '../../../../components/amounts.js';
import type { Table } from '../outcome.js';
import { RowDetails } from '../row-details.js';
import type { SnippetFormats } from '../snippet-variables.js';
import { Cell } from './cell.js';
import { type Column, columnsOf } from './columns.js';
import { type Order, sortRows } from './sort-rows.js';
import { ROW_HEIGHT, useVisibleRows } from './use-visible-rows.js';
import './result-table.css';

/** Only the rows in sight are in the page. */
export function ResultTable({ table, snippets }: { table: Table; snippets: SnippetFormats }) {
  const scroller = useRef<HTMLDivElement>(null);
  const [order, setOrder] = useState<Order>();
  const [current, setCurrent] = useState<number>();
  const [isOpen, setOpen] = useState(false);
  const columns = useMemo(() => columnsOf(table), [table, prefixes.value]);
  const rows = useMemo(() => (order ? sortRows(table.rows, order) : table.rows), [table, order]);
  const visible = useVisibleRows(scroller, rows.length);
  const items = visible.getVirtualItems();

  function sort(newOrder: Order | undefined): void {
    setOrder(newOrder);
    setCurrent(undefined);
    scroller.current?.scrollTo({ top: 0 });
  }

  function moveTo(wanted: number): void {
    const place = Math.min(Math.max(wanted, 0), rows.length - 1);
    setCurrent(place);
    visible.scrollToIndex(place);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== scroller.current || event.altKey) return;
    const page = Math.max(Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT) - 2, 1);
    const steps: Partial<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page };
    const step = steps[event.key];
    if (step) moveTo((current ?? (visible.range?.startIndex ?? 0) - 1) + step);
    else if (event.key === 'Home') moveTo(0);
    else if (event.key === 'End') moveTo(Infinity);
    else if (event.key === 'Enter' && !event.ctrlKey && !event.metaKey) open(current ?? 0);
    else if (event.key === 'Escape' && isOpen) setOpen(false);
    else return;
    event.preventDefault();
  }

  function open(place: number): void {
    setCurrent(place);
    setOpen(true);
  }

  function close(): void {
    setOpen(false);
    scroller.current?.focus();
  }

  /** A click that follows a link or ends a selection of text is not meant for the row. */
  function onRowClick({ target }: MouseEvent, place: number): void {
    if (!(target instanceof HTMLAnchorElement) && getSelection()?.type !== 'Range') open(place);
  }

  const tracks = [`${formatCount(rows.length).length + 3}ch`, ...columns.map(({ track }) => track)].join(' ');
  return (
    <div class="result-table">
      <div
        ref={scroller}
        class="result-table-scroller"
        role="region"
        aria-label="Rows. The arrow keys choose one, and Enter shows it in full"
        tabindex={0}
        onKeyDown={onKeyDown}
      >
        <table aria-rowcount={rows.length + 1} style={{ '--tracks': tracks, '--row-height': `${ROW_HEIGHT}px` }}>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col">
                <span class="visually-hidden">Row</span>
              </th>
              {columns.map((column) => (
                <Heading key={column.name} column={column} order={order} onSort={sort} />
              ))}
            </tr>
          </thead>
          <tbody
            style={{
              height: `${rows.length * ROW_HEIGHT}px`,
              paddingTop: `${(items.at(0)?.index ?? 0) * ROW_HEIGHT}px`,
            }}
          >
            {items.map(({ index }) => (
              <tr
                key={index}
                aria-rowindex={index + 2}
                aria-current={index === current}
                onClick={(event) => onRowClick(event, index)}
              >
                <td class="number muted">{formatCount(index + 1)}</td>
                {columns.map((column) => (
                  <Cell
                    key={column.name}
                    term={rows[index][column.name]}
                    column={column}
                    snippet={snippets.get(column.name)}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {isOpen && current !== undefined && (
        <RowDetails
          row={rows[current]}
          place={current}
          variables={table.variables}
          snippets={snippets}
          onClose={close}
        />
      )}
    </div>
  );
}

function Heading({ column, order, onSort }: { column: Column; order?: Order; onSort: (order?: Order) => void }) {
  const variable = column.name;
  const direction = order?.variable === variable ? order.direction : undefined;
  const next = direction === undefined ? 'ascending' : 'descending';
  return (
    <th scope="col" aria-sort={direction} class={column.isNumeric ? 'number' : undefined}>
      <button
        type="button"
        title={`Sort by ${variable}`}
        onClick={() => onSort(direction === 'descending' ? undefined : { variable, direction: next })}
      >
        {variable}
        {direction === 'ascending' && <ArrowUp />}
        {direction === 'descending' && <ArrowDown />}
      </button>
    </th>
  );
}
