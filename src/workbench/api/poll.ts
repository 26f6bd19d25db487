/**
 * Calls `poll` once, after the pause. While the browser's tab is hidden, it waits on.
 * Gives the function that calls it off.
 */
export function pollLater(poll: () => void, milliseconds: number, { evenIfHidden = false } = {}): () => void {
  const timer = setInterval(() => {
    if (document.hidden && !evenIfHidden) return;
    clearInterval(timer);
    poll();
  }, milliseconds);
  return () => clearInterval(timer);
}
