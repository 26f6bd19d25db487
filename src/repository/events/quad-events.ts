/** The events of `subscribe`. */
import type { Deadline } from '../../base/deadline.js';
import type { Quad } from '../../rdf/terms.js';
import { sliceRows } from '../../storage/rows/rows.js';
import type { QuadRows } from '../../store/quads/quad-orders.js';
import type { Snapshot } from '../../store/snapshot.js';
import { withTerms } from '../quads/find-quads.js';
import type { Backlog } from './backlog.js';
import { matchingChanges, type ChangePattern } from './matching-changes.js';

const QUADS_PER_EVENT = 1000;

export interface QuadEvent {
  /** A `reset` has no quads. It says that changes have been missed, so read the data again. */
  readonly type: 'change' | 'reset';
  /** The number of commits that the store has seen, this one included. */
  readonly version: number;
  readonly added: readonly Quad[];
  readonly removed: readonly Quad[];
  /** False if more pieces of the same change follow. No quad is in two of them. */
  readonly isLast: boolean;
}

type Piece = Pick<QuadEvent, 'added' | 'removed'>;

export async function* quadEvents(
  pattern: ChangePattern,
  backlog: Backlog,
  deadline: Deadline,
): AsyncGenerator<QuadEvent> {
  while (await backlog.hasNews()) {
    if (backlog.hasGap) {
      backlog.hasGap = false;
      yield { type: 'reset', version: backlog.current.version, added: [], removed: [], isLast: true };
    } else {
      yield* nextChange(pattern, backlog, deadline);
    }
  }
}

async function* nextChange(pattern: ChangePattern, backlog: Backlog, deadline: Deadline): AsyncGenerator<QuadEvent> {
  const { snapshot, version } = backlog.next;
  let held: Piece | undefined;
  for await (const piece of piecesOfChange(backlog.current.snapshot, snapshot, pattern, deadline)) {
    if (held) yield { type: 'change', version, ...held, isLast: false };
    if (backlog.hasGap) return;
    held = piece;
  }
  backlog.advance();
  if (held) yield { type: 'change', version, ...held, isLast: true };
}

async function* piecesOfChange(
  before: Snapshot,
  after: Snapshot,
  pattern: ChangePattern,
  deadline: Deadline,
): AsyncGenerator<Piece> {
  for await (const { removed, added } of matchingChanges(before, after, [pattern], deadline)) {
    // The added quads are counted on from the removed ones.
    for (let start = 0; start < removed.size + added.size; start += QUADS_PER_EVENT) {
      await deadline.pause();
      yield {
        removed: await quadsFrom(start, removed, before),
        added: await quadsFrom(start - removed.size, added, after),
      };
    }
  }
}

function quadsFrom(start: number, rows: QuadRows, snapshot: Snapshot): Promise<Quad[]> {
  const within = (position: number) => Math.max(0, Math.min(position, rows.size));
  return withTerms(sliceRows(rows, within(start), within(start + QUADS_PER_EVENT)), snapshot, { keepsGraphs: true });
}
