// The two diagrams together: shared zoom, the legend, and picking items by pointer or keys.
import { zoomIdentity } from "d3-zoom";
import { button, fill, h } from "../shared/dom";
import { count, whole } from "../shared/format";
import { Zoom } from "../shared/surface";
import type { Theme } from "../shared/theme";
import type { Tooltip } from "../shared/tooltip";
import { colouring, legend } from "./colours";
import type { Choices, Frame, Stage } from "./data";
import type { Moves } from "./moves";
import { Pane } from "./pane";
import type { Side } from "./side";

const TITLES = { shuffle: "Shuffled", rewire: "Rewired", swap: "Swapped" };
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** Up to so many items, there is room somewhere for every name. */
const ALL_NAMED = 24;
const NAMED_MOVERS = 8;
const KEYS = "Arrow keys move among the items, Enter picks one and Escape lets it go.";

export interface Scene {
  frame: Frame;
  sides: Side[];
  choices: Choices;
  theme: Theme;
}

export class Diagrams {
  readonly element: HTMLElement;
  private readonly panes: Pane[];
  private readonly zoom: Zoom;
  private readonly legend = h("div", { class: "posim-row posim-pg-legend" });
  private readonly spoken = h("span", { class: "posim-spoken", "aria-live": "polite" });
  private scene?: Scene;
  private cursor = -1;

  /** Builds both diagrams. `pick` gets the clicked item, or -1. `tools` stand beside the legend. */
  constructor(
    private readonly stage: Stage,
    private readonly moves: Moves,
    private readonly tooltip: Tooltip,
    private readonly pick: (item: number) => void,
    tools: HTMLElement[],
  ) {
    const view = () => this.zoom?.transform ?? zoomIdentity;
    this.panes = ["The original order.", "The changed order."].map(
      (name) => new Pane(`${name} ${KEYS}`, stage.labels, view, () => this.resized()),
    );
    this.zoom = new Zoom(this.panes.map((pane) => pane.surface));
    this.zoom.behaviour.scaleExtent([1, Math.max(4, stage.labels.length / 20)]);
    // Until there is something to pan, one finger scrolls the page.
    const usual = this.zoom.behaviour.filter();
    this.zoom.behaviour.filter(function (event, datum) {
      const scrolls = event.touches?.length === 1 && view().k === 1;
      return !scrolls && usual.call(this, event, datum);
    });
    const zoomButtons = h(
      "span",
      { class: "posim-field" },
      button("−", () => this.zoom.scaleBy(0.5), "Zoom out"),
      button("+", () => this.zoom.scaleBy(2), "Zoom in"),
      button("Fit", () => this.zoom.set(1, 0, 0)),
    );
    for (const pane of this.panes) this.listen(pane);
    this.panes[0].title.textContent = "Original";
    const size = count(stage.labels.length, "item");
    this.panes[0].caption.textContent = stage.name ? `${size}: ${stage.name}` : size;
    const both = h("div", { class: "posim-pg-panes" }, ...this.panes.map((pane) => pane.element));
    const looks = h("span", { class: "posim-row posim-pg-end" }, ...tools, zoomButtons);
    // A legend that would take over two lines beside the tools gets a row of its own.
    this.legend.style.flexBasis = `${15 + stage.groups.join("").length * 0.28}em`;
    const below = h("div", { class: "posim-row" }, this.legend, looks);
    this.element = h("div", { class: "posim-pg-diagrams" }, both, below, this.spoken);
  }

  show(scene: Scene): void {
    this.scene = scene;
    const { frame, sides, choices, theme } = scene;
    const colours = colouring(this.stage, frame, choices.color_by, theme);
    const focus = choices.selected;
    const { labels, landmarks } = this.stage;
    const rest = labels.length <= ALL_NAMED ? labels.keys() : [];
    const movers = frame.movers.slice(0, NAMED_MOVERS);
    const wanted = [focus, ...landmarks, ...movers, ...rest].filter((item) => item >= 0);
    for (const [k, side] of sides.entries()) {
      const below = focus < 0 ? undefined : side.downSet(focus);
      this.panes[k].show({ side, colours, theme, focus, below, wanted, cursor: this.cursor });
    }
    this.panes[1].title.textContent = TITLES[frame.setting.mode];
    this.panes[1].caption.textContent = frame.caption;
    fill(this.legend, ...legend(colours, frame, focus >= 0));
  }

  destroy(): void {
    this.tooltip.hide();
    for (const pane of this.panes) pane.surface.destroy();
  }

  private resized(): void {
    const { width, height } = this.panes[0].surface;
    this.zoom.behaviour.translateExtent([
      [0, 0],
      [width, height],
    ]);
    this.zoom.panBy(0, 0);
  }

  private listen(pane: Pane): void {
    const { surface } = pane;
    const { canvas } = surface;
    canvas.tabIndex = 0;
    canvas.setAttribute("role", "application");
    canvas.addEventListener("pointermove", (event) => {
      const item = event.buttons ? -1 : pane.itemAt(surface.pointer(event));
      canvas.style.cursor = item < 0 ? "" : "pointer";
      this.point(item, event);
    });
    for (const type of ["pointerleave", "blur"])
      canvas.addEventListener(type, () => this.point(-1));
    canvas.addEventListener("click", (event) => {
      canvas.focus({ preventScroll: true });
      this.point(-1);
      this.pick(pane.itemAt(surface.pointer(event)));
    });
    canvas.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(pane, event.key)) return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  /** Acts on a key, and returns whether it means anything here. */
  private press(pane: Pane, key: string): boolean {
    if (key in ARROWS) {
      const from = this.cursor < 0 ? (this.scene?.choices.selected ?? -1) : this.cursor;
      this.reach(pane, pane.neighbour(from, ...ARROWS[key]));
    } else if (key === "Enter" || key === " ") {
      this.tooltip.hide();
      if (this.cursor >= 0) this.pick(this.cursor);
    } else if (key === "Escape") this.pick(-1);
    else if (key === "+" || key === "=" || key === "-") this.zoom.scaleBy(key === "-" ? 0.5 : 2);
    else return false;
    return true;
  }

  /** Puts the cursor on an item, and brings that into view. */
  private reach(pane: Pane, item: number): void {
    const { width, height, canvas } = pane.surface;
    const [x, y] = pane.position(item);
    const back = (at: number, room: number) => (at < 0 || at > room ? room / 2 - at : 0);
    this.zoom.panBy(back(x, width), back(y, height));
    const { left, top } = canvas.getBoundingClientRect();
    const now = pane.position(item);
    this.point(item, { clientX: left + now[0], clientY: top + now[1] });
    this.spoken.textContent = `${this.stage.labels[item]}: ${this.describe(item)}`;
  }

  private point(item: number, at?: { clientX: number; clientY: number }): void {
    if (item < 0 || !at) this.tooltip.hide();
    else {
      const name = h("b", {}, this.stage.labels[item]);
      this.tooltip.show(at, name, h("div", { class: "posim-muted" }, this.describe(item)));
    }
    if (item === this.cursor) return;
    this.cursor = item;
    if (this.scene) this.show(this.scene);
  }

  private describe(item: number): string {
    const { frame, sides } = this.scene as Scene;
    const [before, now] = sides.map((side) => whole(side.below(item)));
    const level = this.stage.ranks ? "" : `Level ${whole(this.stage.level[item])} at first. `;
    const move = `It ${this.moves.predicate(item, frame, sides)}.`;
    return `${level}${move} Below it: ${before} then, ${now} now, ${whole(frame.both[item])} in both.`;
  }
}
