import { useRef } from 'preact/hooks';
import { storedSignal } from '../../api/stored-value.js';
import './splitter.css';

const LOWEST = 80;
const HIGHEST = 1200;
const STEPS: Readonly<Record<string, number>> = { ArrowUp: -20, ArrowDown: 20 };

/** In pixels. */
export const editorHeight = storedSignal('editor height', 284);

function resize(height: number): void {
  editorHeight.value = Math.round(Math.min(Math.max(height, LOWEST), HIGHEST));
}

export function Splitter() {
  const editorTop = useRef(0);
  return (
    <div
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label="Height of the editor"
      aria-valuemin={LOWEST}
      aria-valuemax={HIGHEST}
      aria-valuenow={editorHeight.value}
      onPointerDown={({ currentTarget, pointerId, pageY }) => {
        currentTarget.setPointerCapture(pointerId);
        editorTop.current = pageY - editorHeight.value;
      }}
      onPointerMove={({ currentTarget, pointerId, pageY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(pageY - editorTop.current);
      }}
      onKeyDown={(event) => {
        const step = STEPS[event.key];
        if (step === undefined) return;
        event.preventDefault();
        resize(editorHeight.value + step);
      }}
    />
  );
}
