// The controls above the picture.
import { button, choice, h } from "../shared/dom";
import type { ColorBy, Data, ViewName } from "./data";
import type { Preset } from "./folds";

export interface ToolbarOwner {
  view(view: ViewName): void;
  colorBy(colorBy: ColorBy): void;
  depth(depth: number): void;
  preset(preset: Preset): void;
  zoom(factor: number): void;
  fit(): void;
  save(): void;
  search(query: string): void;
  /** Enter or the down arrow in the search box. */
  found(key: string): void;
}

export class Toolbar {
  readonly element: HTMLElement;
  readonly search = h("input", { type: "search", placeholder: "Search…", "aria-label": "Search" });
  private readonly views;
  private readonly colours;
  private readonly depths;
  private readonly presets;
  private readonly buttons;

  constructor(
    private readonly data: Data,
    owner: ToolbarOwner,
  ) {
    const outline = typeof data.list !== "string" && data.list.kind === "outline";
    const views: [ViewName, string][] = [
      ["list", outline ? "Outline" : data.about ? "Tanglegram" : "Columns"],
      ["diagram", "Hasse diagram"],
    ];
    const colours: [ColorBy, string][] = [
      ["change", "Change"],
      ["loss", "Loss"],
    ];
    const presets: [Preset, string][] = [
      ["opening", "Biggest changes"],
      ["changes", "All changes"],
      ["everything", "Everything"],
      ["nothing", "Nothing"],
    ];
    const depths = data.tops.map((top): [string, string] => [String(top.depth), top.name]);
    this.depths = choice("Show", [...depths, ["0", "All"]], (depth) => owner.depth(Number(depth)));
    this.views = choice("View", views, owner.view);
    this.colours = choice("Colour", colours, owner.colorBy);
    this.presets = choice("Unfold", presets, owner.preset);
    this.presets.select.append(h("option", { value: "", hidden: true }, "As you chose"));
    this.buttons = h(
      "span",
      { class: "posim-field" },
      button("−", () => owner.zoom(1 / 1.6), "Zoom out"),
      button("+", () => owner.zoom(1.6), "Zoom in"),
      button("Fit", owner.fit),
      button("Save PNG", owner.save),
    );
    this.search.addEventListener("input", () => owner.search(this.search.value));
    this.search.addEventListener("keydown", (event) => {
      if (event.isComposing || !["Enter", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      owner.found(event.key);
    });
    const fields = [this.depths, this.views, this.colours, this.presets].map(
      ({ element }) => element,
    );
    this.element = h("div", { class: "posim-row posim-toolbar" }, ...fields, this.buttons);
  }

  show(view: ViewName, colorBy: ColorBy, depth: number): void {
    const picture = this.data[view];
    this.depths.select.value = String(depth);
    this.depths.element.hidden = !this.data.tops.length || view !== "list";
    this.views.select.value = view;
    this.colours.select.value = colorBy;
    this.views.element.hidden =
      (typeof this.data.list === "string" && this.data.list === this.data.diagram) ||
      (view === "list" && Boolean(this.data.about));
    this.buttons.hidden = this.colours.element.hidden = typeof picture === "string";
    this.presets.element.hidden =
      typeof picture === "string" || !("kind" in picture) || picture.kind !== "outline";
  }

  /** Clears the preset, since the user folded something by hand. */
  folded(): void {
    this.presets.select.value = "";
  }
}
