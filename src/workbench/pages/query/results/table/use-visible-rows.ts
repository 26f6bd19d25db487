import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';

/** In pixels. The heading has it too. */
export const ROW_HEIGHT = 32;

/** Which of `count` rows are in sight. */
export function useVisibleRows(scroller: RefObject<HTMLDivElement | null>, count: number) {
  const [, setChanges] = useState(0);
  const virtualizer = useMemo(
    () =>
      new Virtualizer<HTMLDivElement, Element>({
        count,
        overscan: 8,
        scrollMargin: ROW_HEIGHT,
        scrollPaddingStart: ROW_HEIGHT,
        estimateSize: () => ROW_HEIGHT,
        getScrollElement: () => scroller.current,
        scrollToFn: elementScroll,
        observeElementOffset,
        observeElementRect,
        onChange: () => setChanges((changes) => changes + 1),
      }),
    [count],
  );
  useLayoutEffect(() => {
    virtualizer._willUpdate();
    return virtualizer._didMount();
  }, [virtualizer]);
  return virtualizer;
}
