// A canvas that fills its box, stays sharp, and paints at most once a frame; and zoom for it.
import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { h } from "./dom";

export type Paint = (context: CanvasRenderingContext2D, width: number, height: number) => void;

export class Surface {
  readonly canvas: HTMLCanvasElement;
  /** The box around the canvas. Give it a height in CSS. */
  readonly element: HTMLElement;
  /** In CSS pixels, like everything painted; 0 until the element is attached. */
  width = 0;
  height = 0;
  private frame = 0;
  private readonly observer = new ResizeObserver(() => this.measure());

  /** Makes a canvas. `resized` runs before the first paint, and at each change of size. */
  constructor(
    label: string,
    private readonly paint: Paint,
    private readonly resized: () => void = () => {},
  ) {
    this.canvas = h("canvas", { role: "img", "aria-label": label });
    this.element = h("div", { class: "posim-surface" }, this.canvas);
    this.observer.observe(this.element);
  }

  /** Asks for a paint in the next frame. */
  redraw(): void {
    this.frame ||= requestAnimationFrame(() => this.paintNow());
  }

  paintNow(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const { canvas, width, height } = this;
    const context = canvas.getContext("2d");
    if (!context || !width || !height) return;
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across) canvas.width = across;
    if (canvas.height !== down) canvas.height = down;
    context.save();
    context.setTransform(across / width, 0, 0, down / height, 0, 0);
    context.clearRect(0, 0, width, height);
    this.paint(context, width, height);
    context.restore();
  }

  /** Where an event happened, in the canvas's own pixels. */
  pointer(event: { clientX: number; clientY: number }): [number, number] {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  destroy(): void {
    cancelAnimationFrame(this.frame);
    this.observer.disconnect();
  }

  private measure(): void {
    const { clientWidth, clientHeight } = this.element;
    // A hidden cell has no size; what it showed is kept for when it comes back.
    if (!clientWidth || !clientHeight) return;
    [this.width, this.height] = [clientWidth, clientHeight];
    this.resized();
    this.paintNow();
  }
}

/**
 * Drag to pan; pinch, or hold Ctrl and turn the wheel, to zoom. The plain wheel is left to the
 * notebook. Surfaces given together share one transform.
 */
export class Zoom {
  transform: ZoomTransform = zoomIdentity;
  /** d3's own object, for `scaleExtent`, `translateExtent` and `constrain`. */
  readonly behaviour = zoom<HTMLCanvasElement, unknown>();

  constructor(
    private readonly surfaces: Surface[],
    changed: () => void = () => {},
  ) {
    this.behaviour
      .filter((event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button))
      .wheelDelta((event) => -Math.max(-40, Math.min(40, event.deltaY)) * 0.01)
      .clickDistance(4)
      .on("zoom", ({ transform }) => {
        this.transform = transform;
        for (const surface of surfaces) {
          // d3 starts each gesture from the transform that it keeps on the element.
          select(surface.canvas).property("__zoom", transform);
          surface.redraw();
        }
        changed();
      });
    for (const { canvas } of surfaces) {
      select(canvas).call(this.behaviour).on("dblclick.zoom", null);
    }
  }

  /** Goes to the view where the point p is drawn at p × k + (x, y). */
  set(k: number, x: number, y: number): void {
    this.behaviour.transform(this.selection, zoomIdentity.translate(x, y).scale(k));
  }

  /** Zooms about the middle. */
  scaleBy(factor: number): void {
    this.behaviour.scaleBy(this.selection, factor);
  }

  /** Moves the picture by so many pixels. */
  panBy(dx: number, dy: number): void {
    this.behaviour.translateBy(this.selection, dx / this.transform.k, dy / this.transform.k);
  }

  private get selection() {
    return select(this.surfaces[0].canvas);
  }
}
