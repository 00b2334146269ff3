// One comparison on screen. It knows nothing of Jupyter: index.ts joins it to a model.
import { fill, h } from "../shared/dom";
import { readTheme, type Theme } from "../shared/theme";
import type { Tooltip } from "../shared/tooltip";
import { allFlows } from "./column-bands";
import { ColumnsPicture } from "./columns";
import type { ColorBy, Data, Top, ViewName } from "./data";
import { details } from "./details";
import { DiagramPicture } from "./diagram";
import { type Focus, Items } from "./items";
import { download, keyElement, keys } from "./legend";
import { OutlinePicture } from "./outline";
import { Panel } from "./panel";
import { Pen } from "./pen";
import type { Hit, Picture } from "./picture";
import { Stage } from "./stage";
import { TanglegramPicture } from "./tanglegram";
import { Toolbar } from "./toolbar";
import { topColumns } from "./tops";

/** What both Python and the user can change. */
export interface Choices {
  selected: number;
  view: ViewName | "auto";
  colorBy: ColorBy;
  /** How many of two rankings' first items are framed, or 0 for all. Python is not told. */
  depth: number;
}

/** The picture's height: less for a few items, and all there is for an outline, which may grow. */
export function neededHeight({ list, diagram, opening }: Data): number {
  if (typeof list === "string") return 0;
  if (opening === "diagram" && typeof diagram !== "string") return diagram.depth * 90 + 50;
  if (list.kind === "tanglegram") return list.leaves * 30 + 44;
  return list.kind === "columns" ? list.extent * 34 + 44 : 1e4;
}

export class View {
  readonly element: HTMLElement;
  private readonly items: Items;
  private readonly stage: Stage;
  private readonly panel: Panel;
  private readonly toolbar: Toolbar;
  private readonly pictures: Partial<Record<ViewName, Picture>> = {};
  private readonly details = h("section", { class: "posim-details", "aria-live": "polite" });
  private readonly legend = h("div", { class: "posim-row posim-legend" });
  private readonly refusal = h("p", { class: "posim-refusal" });
  private pen: Pen;
  private name?: ViewName;
  private top?: Top;
  private colorBy: ColorBy = "change";
  private selection: Focus | null = null;
  private hovered: Focus | null = null;

  constructor(
    private readonly root: HTMLElement,
    private readonly tooltip: Tooltip,
    private readonly data: Data,
    private readonly choose: (choices: Partial<Choices>) => void,
  ) {
    this.items = new Items(data);
    this.pen = new Pen(data, readTheme(root), this.colorBy);
    this.stage = new Stage({
      frame: () => ({
        pen: this.pen,
        focus: this.hovered ?? this.selection,
        selected: this.selected,
      }),
      painted: () => root.hasAttribute("data-ready") || root.toggleAttribute("data-ready", true),
      hover: (hit, event) => this.point(hit, event),
      select: (item) => this.select(item),
    });
    this.panel = new Panel(this.items, {
      pen: () => this.pen,
      hover: (item) => this.hover(item),
      select: (item) => this.select(item),
      reveal: (item) => this.stage.reveal(item),
    });
    this.toolbar = new Toolbar(data, {
      view: (view) => choose({ view }),
      colorBy: (colorBy) => choose({ colorBy }),
      depth: (depth) => this.frame(depth),
      preset: (preset) => {
        if (this.pictures.list instanceof OutlinePicture) this.pictures.list.preset(preset);
        this.stage.surface.redraw();
      },
      zoom: (factor) => this.stage.zoom(factor),
      fit: () => this.stage.fit(),
      save: () =>
        download(
          this.stage.surface.canvas,
          data,
          this.pen,
          this.keys.filter(({ focus }) => !focus || this.selection),
        ),
      search: (query) =>
        this.panel.show(
          query.trim() ? { title: "Found", items: this.items.search(query) } : undefined,
        ),
      found: (key) => (key === "Enter" ? this.select(this.panel.first) : this.panel.enter()),
    });
    this.details.hidden = true;
    const side = h("aside", { class: "posim-side" }, this.panel.element, this.details);
    const parts = [
      this.toolbar.element,
      this.toolbar.search,
      this.stage.surface.element,
      this.refusal,
    ];
    this.element = h("div", { class: "posim-view" }, ...parts, this.legend, side);
  }

  /** Shows the choices, whoever made them. */
  update({ selected, view, colorBy, depth }: Choices): void {
    const name = view === "auto" ? this.data.opening : view;
    let top = name === "list" ? this.data.tops.find((it) => it.depth === depth) : undefined;
    if (selected >= 0 && !top?.item.includes(selected)) top = undefined;
    const switched = name !== this.name || top !== this.top;
    if (!this.name || top !== this.top) this.showTop(top);
    if (switched) this.showPicture(name);
    if (switched || colorBy !== this.colorBy) {
      this.colorBy = colorBy;
      this.restyle(this.pen.theme);
      this.toolbar.show(name, colorBy, top?.depth ?? 0);
    }
    if (switched || selected !== this.selected) this.showSelection(selected);
  }

  restyle(theme: Theme): void {
    this.pen = new Pen(this.data, theme, this.colorBy);
    fill(this.legend, ...this.keys.map(keyElement));
    this.panel.recolour();
    this.stage.surface.redraw();
  }

  destroy(): void {
    this.stage.surface.destroy();
    this.tooltip.hide();
    this.element.remove();
    for (const name of ["ready", "hovered", "selected"]) delete this.root.dataset[name];
  }

  private get selected(): number {
    return this.selection?.item ?? -1;
  }

  private get keys() {
    const { diagram } = this.data;
    const dashes =
      typeof diagram !== "string" && diagram.sides.some(({ differs }) => differs.includes(1));
    return keys(this.data, this.pen, this.colorBy, dashes && this.name === "diagram");
  }

  private select(item: number): void {
    // Choosing the selected item again goes back to it.
    if (item === this.selected) this.stage.reveal(item);
    else if (item < 0 || this.top?.item.includes(item)) this.choose({ selected: item });
    else this.choose({ selected: item, depth: 0 });
  }

  /** Shows a top, and drops a selection outside it, which would keep everything in view. */
  private frame(depth: number): void {
    const top = this.data.tops.find((it) => it.depth === depth);
    this.choose(top?.item.includes(this.selected) === false ? { depth, selected: -1 } : { depth });
  }

  private showTop(top?: Top): void {
    const { items, data } = this;
    const list = top ? topColumns(top, items.count) : data.list;
    const columns = typeof list !== "string" && list.kind === "columns" ? list : undefined;
    this.top = top;
    this.pictures.list =
      columns && new ColumnsPicture(items, columns, (group) => this.panel.show(group), top);
    this.panel.offer(columns ? allFlows(items, columns) : [], top);
  }

  private showPicture(name: ViewName): void {
    const { items } = this;
    const given = this.data[name];
    this.name = name;
    this.root.dataset.view = name;
    this.refusal.hidden = typeof given !== "string";
    this.stage.surface.element.hidden = this.legend.hidden = typeof given === "string";
    if (typeof given === "string") {
      fill(this.refusal, given);
      this.root.toggleAttribute("data-ready", true);
    } else if (!("kind" in given)) {
      this.pictures[name] ??= new DiagramPicture(items, given);
    } else if (given.kind === "tanglegram") {
      this.pictures[name] ??= new TanglegramPicture(items, given);
    } else if (given.kind === "outline") {
      this.pictures[name] ??= new OutlinePicture(items, given, () => {
        this.toolbar.folded();
        this.stage.surface.redraw();
      });
    }
    this.stage.show(this.pictures[name]);
  }

  private showSelection(item: number): void {
    const focus = this.items.focus(item);
    const owner = { select: (x: number) => this.select(x), list: this.panel.show.bind(this.panel) };
    const hadKeys = this.details.matches(":focus-within");
    this.selection = focus;
    this.details.hidden = !focus;
    fill(this.details, ...(focus ? details(this.items, focus, owner) : []));
    if (hadKeys) this.stage.surface.canvas.focus({ preventScroll: true });
    this.hover(-1);
    this.announce("selected", item);
    this.panel.mark(item);
    this.stage.reveal(item);
  }

  private hover(item: number): void {
    if (item === (this.hovered?.item ?? -1)) return;
    this.hovered = this.items.focus(item);
    this.announce("hovered", item);
    this.stage.surface.redraw();
  }

  private point(hit: Hit | null, event: MouseEvent): void {
    const { items, tooltip } = this;
    this.hover(hit?.item ?? -1);
    if (!hit) {
      tooltip.hide();
      return;
    }
    const { item, side, title, hint } = hit;
    const lines = item === undefined ? [] : [items.otherNames(item), items.describe(item)];
    tooltip.show(
      event,
      h("b", {}, item === undefined ? title : items.label(item, side)),
      ...lines.map((line) => line && h("div", {}, line)),
      hint && h("div", { class: "posim-muted" }, hint),
    );
  }

  /** Names an item in an attribute of the root, for tests and for pages that embed the view. */
  private announce(attribute: "hovered" | "selected", item: number): void {
    if (item < 0) delete this.root.dataset[attribute];
    else this.root.dataset[attribute] = this.items.label(item);
  }
}
