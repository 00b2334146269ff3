// The canvas that holds a picture, and what the pointer, the wheel and the keys do on it.
import { h } from "../shared/dom";
import { Surface, Zoom } from "../shared/surface";
import { clamp } from "./axis";
import { HEAD } from "./boxes";
import type { Frame, Hit, Picture } from "./picture";

const LABEL =
  "Both orders, side by side. Arrow keys move the selection and fold branches, " +
  "plus and minus zoom, 0 fits, Escape clears.";
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface StageOwner {
  frame(): Frame;
  painted(): void;
  hover(hit: Hit | null, event: MouseEvent): void;
  select(item: number): void;
}

export class Stage {
  readonly surface: Surface;
  private picture?: Picture;
  private readonly thumb = h("div", { class: "posim-thumb", hidden: true });
  /** An item to bring into view as soon as there is a view. */
  private waiting = -1;

  constructor(private readonly owner: StageOwner) {
    this.surface = new Surface(
      LABEL,
      (context, width, height) => this.paint(context, width, height),
      () => this.resize(),
    );
    const { canvas, element } = this.surface;
    element.append(this.thumb);
    canvas.tabIndex = 0;
    canvas.setAttribute("role", "application");
    this.followGestures();
    this.followThumb();
    canvas.addEventListener("pointermove", (event) => {
      const hit = event.buttons ? null : this.hit(event);
      canvas.style.cursor = hit ? "pointer" : event.buttons ? "grabbing" : "";
      owner.hover(hit, event);
    });
    canvas.addEventListener("pointerleave", (event) => owner.hover(null, event));
    canvas.addEventListener("click", (event) => {
      const hit = this.hit(event);
      canvas.focus({ preventScroll: true });
      if (hit?.action) hit.action();
      else owner.select(hit?.item ?? -1);
      owner.hover(null, event);
    });
    canvas.addEventListener("wheel", (event) => this.scroll(event), {
      passive: false,
      capture: true,
    });
    canvas.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(event.key)) return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  show(picture: Picture | undefined): void {
    this.picture = picture;
    this.resize();
    this.surface.redraw();
  }

  reveal(item: number): void {
    this.waiting = item;
    if (item >= 0 && this.picture && this.surface.width) {
      this.picture.reveal(item);
      this.waiting = -1;
    }
    this.surface.redraw();
  }

  zoom(factor: number, x?: number, y?: number): void {
    // The two diagrams share one horizontal axis, each in its own half.
    this.picture?.x?.zoom(factor, x === undefined ? x : x % (this.surface.width / 2));
    this.picture?.y.zoom(factor, y);
    this.surface.redraw();
  }

  fit(): void {
    this.picture?.x?.fit();
    this.picture?.y.fit();
    this.surface.redraw();
  }

  private pan(dx: number, dy: number): boolean {
    const moved = [this.picture?.x?.pan(dx), this.picture?.y.pan(dy)].some(Boolean);
    if (moved) this.surface.redraw();
    return moved;
  }

  private resize(): void {
    const { width, height } = this.surface;
    if (!width) return;
    this.picture?.resize(width, height);
    this.reveal(this.waiting);
  }

  private paint(context: CanvasRenderingContext2D, width: number, height: number): void {
    if (!this.picture) return;
    const frame = this.owner.frame();
    Object.assign(frame.pen, { context, width, height });
    this.picture.paint(frame);
    const { window, start, size } = this.picture.y;
    const length = Math.max(24, window[1] * size);
    const top = start + (window[0] / (1 - window[1])) * (size - length);
    this.thumb.hidden = window[1] > 0.999;
    if (!this.thumb.hidden) this.thumb.style.cssText = `height:${length}px;translate:0 ${top}px`;
    this.owner.painted();
  }

  private hit(event: MouseEvent): Hit | null {
    const [x, y] = this.surface.pointer(event);
    return y > HEAD ? (this.picture?.at(x, y) ?? null) : null;
  }

  /** Moves each axis by the step between d3's transforms, which hold both directions at once. */
  private followGestures(): void {
    let last = { k: 1, x: 0, y: 0 };
    const overflows = () =>
      [this.picture?.x, this.picture?.y].some((axis) => axis && axis.window[1] < 0.999);
    const zoom: Zoom = new Zoom([this.surface], () => {
      const now = zoom.transform;
      const factor = now.k / last.k;
      const still = (to: number, from: number, size: number) =>
        clamp((to - factor * from) / (1 - factor), 0, size - 1);
      const { width, height } = this.surface;
      if (factor === 1) this.pan(now.x - last.x, now.y - last.y);
      else this.zoom(factor, still(now.x, last.x, width), still(now.y, last.y, height));
      last = now;
    });
    // One finger scrolls the page, unless there is more of the picture to bring into view.
    const usual = zoom.behaviour.filter();
    zoom.behaviour.filter(function (event, datum) {
      return event.touches?.length === 1 ? overflows() : usual.call(this, event, datum);
    });
  }

  private followThumb(): void {
    let last = 0;
    this.thumb.addEventListener("pointerdown", (event) => {
      this.thumb.setPointerCapture(event.pointerId);
      event.preventDefault();
      last = event.clientY;
    });
    this.thumb.addEventListener("pointermove", (event) => {
      if (!this.picture || !this.thumb.hasPointerCapture(event.pointerId)) return;
      const { window, size } = this.picture.y;
      const travel = size - this.thumb.offsetHeight;
      this.pan(0, ((last - event.clientY) / travel) * (size / window[1] - size));
      last = event.clientY;
    });
  }

  /** The wheel scrolls the picture while there is more of it, and then the notebook. */
  private scroll(event: WheelEvent): void {
    const pixels = event.deltaMode ? 20 : 1;
    this.owner.hover(null, event);
    if (event.ctrlKey || event.metaKey) return;
    if (this.pan(-event.deltaX * pixels, -event.deltaY * pixels)) event.preventDefault();
  }

  /** Acts on a key, and returns whether it is one of ours. */
  private press(key: string): boolean {
    const { picture, owner } = this;
    if (!picture) return false;
    if (key in ARROWS) owner.select(picture.step(owner.frame().selected, ...ARROWS[key]));
    else if (key === "+" || key === "=") this.zoom(1.6);
    else if (key === "-") this.zoom(1 / 1.6);
    else if (key === "0") this.fit();
    else if (key === "PageUp") this.pan(0, picture.y.size * 0.9);
    else if (key === "PageDown") this.pan(0, -picture.y.size * 0.9);
    else if (key === "Escape") owner.select(-1);
    else return false;
    return true;
  }
}
