import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom';
import { Maximize, Minus, Plus } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import './pan-zoom.css';

export interface Bounds {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface PanZoomProps {
  readonly label: string;
  /** What "fit" shows, in the drawing's own units. The view follows it until the user has moved. */
  readonly bounds: Bounds;
  /** A small drawing is not blown up beyond this to fit. */
  readonly largestFit?: number;
  readonly largestScale?: number;
  /** SVG elements. A function gets the scale, for marks that keep their size. */
  readonly children: ComponentChildren | ((scale: number) => ComponentChildren);
}

const MARGIN = 20;
const ZOOM_STEP = 1.4;
const PAN_STEP = 60;
const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** An SVG surface. It is 26rem high unless a flex column stretches it or `--pan-zoom-height` says otherwise. */
export function PanZoom({ label, bounds, largestFit = 1, largestScale = 4, children }: PanZoomProps) {
  const svg = useRef<SVGSVGElement>(null);
  const hasMoved = useRef(false);
  const [transform, setTransform] = useState(zoomIdentity);
  const behaviour = useMemo(createBehaviour, []);
  const surface = () => select(svg.current as SVGSVGElement);

  function fit(): void {
    const frame = svg.current?.getBoundingClientRect();
    if (!frame || frame.width === 0) return;
    const fitted = transformToFit(bounds, frame, largestFit);
    behaviour.scaleExtent([Math.min(fitted.k, 1) / 4, Math.max(largestScale, fitted.k)]);
    behaviour.transform(surface(), fitted);
    hasMoved.current = false;
  }

  const zoomBy = (factor: number) => behaviour.scaleBy(surface(), factor);
  const panBy = (x: number, y: number) => behaviour.translateBy(surface(), x / transform.k, y / transform.k);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) panBy(arrow[0] * PAN_STEP, arrow[1] * PAN_STEP);
    else if (event.key === '+' || event.key === '=') zoomBy(ZOOM_STEP);
    else if (event.key === '-') zoomBy(1 / ZOOM_STEP);
    else if (event.key === '0') fit();
    else return;
    event.preventDefault();
  }

  /** Tab may reach a part that is out of sight. */
  function reveal({ target }: FocusEvent): void {
    if (!(target instanceof SVGElement) || !svg.current || !target.matches(':focus-visible')) return;
    const [part, frame] = [target.getBoundingClientRect(), svg.current.getBoundingClientRect()];
    const x = Math.max(frame.left - part.left, 0) + Math.min(frame.right - part.right, 0);
    const y = Math.max(frame.top - part.top, 0) + Math.min(frame.bottom - part.bottom, 0);
    if (x !== 0 || y !== 0) panBy(x + Math.sign(x) * MARGIN, y + Math.sign(y) * MARGIN);
  }

  useLayoutEffect(() => {
    behaviour.on('zoom', (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
      hasMoved.current = true;
      setTransform(event.transform);
    });
    surface().call(behaviour);
  }, []);

  useLayoutEffect(() => {
    const follow = () => void (hasMoved.current || fit());
    const observer = new ResizeObserver(follow);
    if (svg.current) observer.observe(svg.current);
    follow();
    return () => observer.disconnect();
  }, [bounds.x, bounds.y, bounds.width, bounds.height]);

  return (
    <div class="pan-zoom">
      <svg ref={svg} role="group" aria-label={label} tabindex={0} onKeyDown={onKeyDown} onFocusIn={reveal}>
        <g transform={transform.toString()}>{typeof children === 'function' ? children(transform.k) : children}</g>
      </svg>
      <div class="pan-zoom-buttons">
        <button
          type="button"
          class="icon"
          aria-label="Zoom in"
          title="Zoom in (+, or Ctrl and the wheel)"
          onClick={() => zoomBy(ZOOM_STEP)}
        >
          <Plus />
        </button>
        <button
          type="button"
          class="icon"
          aria-label="Zoom out"
          title="Zoom out (−)"
          onClick={() => zoomBy(1 / ZOOM_STEP)}
        >
          <Minus />
        </button>
        <button type="button" class="icon" aria-label="Fit" title="Fit (0)" onClick={fit}>
          <Maximize />
        </button>
      </div>
    </div>
  );
}

/** The bare wheel is left to scroll the page. A pinch on a touchpad comes as the wheel with Ctrl. */
function startsGesture(event: MouseEvent): boolean {
  return event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button;
}

function transformToFit({ x, y, width, height }: Bounds, frame: DOMRect, largest: number): ZoomTransform {
  const room = (length: number) => Math.max(length - 2 * MARGIN, 1);
  const scale = Math.min(room(frame.width) / width, room(frame.height) / height, largest);
  return zoomIdentity
    .translate(frame.width / 2, frame.height / 2)
    .scale(scale)
    .translate(-x - width / 2, -y - height / 2);
}

/** d3's own speed under Ctrl suits a pinch, but makes one notch of a wheel a leap. */
function wheelDelta({ deltaY, deltaMode }: WheelEvent): number {
  const delta = -deltaY * (deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.02 : 0.5);
  return Math.min(Math.max(delta, -0.5), 0.5);
}

function createBehaviour() {
  return zoom<SVGSVGElement, unknown>().filter(startsGesture).wheelDelta(wheelDelta).clickDistance(4);
}
