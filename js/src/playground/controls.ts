// The two rows of controls above the diagrams.
import { button, choice, h } from "../shared/dom";
import { whole } from "../shared/format";
import type { Choices, Choose, Mode, Stage } from "./data";
import { itemChoice } from "./item-choice";
import { Slider } from "./slider";

const MODES: [Mode, string, string][] = [
  ["shuffle", "Shuffle", "Items change places, and the shape stays"],
  ["rewire", "Rewire", "Links get a new upper end"],
  ["swap", "Swap", "Exchange two items of your choice"],
];

/** What the place that shows the widget allows. */
export interface Host {
  /** The levels that the built-in tree can have. */
  sizes: number[];
  /** The seeds that a saved page holds. A kernel has any. */
  seeds?: number[];
}

export class Controls {
  readonly element: HTMLElement;
  readonly slider: Slider;
  /** The choice of colour, which stands beside the legend. */
  readonly colour;
  private choices?: Choices;
  private readonly modes = new Map<Mode, HTMLButtonElement>();
  private readonly scheme;
  private readonly size;
  private readonly seed = h("span", { class: "posim-muted", "data-seed": true });
  private readonly random: HTMLElement;
  private readonly prompt = h("span");
  private readonly swapRow: HTMLElement;
  private readonly first;
  private readonly second;
  private readonly swap = button("Swap them", () => this.swapChosen());
  private readonly undo = button("Undo", () => this.keepSwaps(-1));
  private readonly reset = button("Reset", () => this.keepSwaps(0));

  constructor(
    stage: Stage,
    host: Host,
    private readonly choose: Choose,
    fullScreen: HTMLElement,
  ) {
    const refusals = { shuffle: null, rewire: stage.noRewiring, swap: null };
    for (const [mode, name, meaning] of MODES) {
      const element = button(name, () => choose({ mode }));
      element.disabled = Boolean(refusals[mode]);
      element.title = refusals[mode] || meaning;
      this.modes.set(mode, element);
    }
    const same = (text: string): [string, string] => [text, text];
    this.scheme = choice("Scheme", stage.schemes.map(same), (scheme) => choose({ scheme }));
    const sizes = host.sizes.map((k): [string, string] => [`${k}`, whole(2 ** k - 1)]);
    this.size = choice("Items", sizes, (levels) => choose({ _levels: Number(levels) }));
    const colours: [Choices["color_by"], string][] = [
      ["branch", `original ${stage.grouping}`],
      ["loss", "loss"],
    ];
    this.colour = choice("Colour", colours, (color_by) => choose({ color_by }));
    const { seeds } = host;
    const after = (seed: number) =>
      seeds ? seeds[(seeds.indexOf(seed) + 1) % seeds.length] : (seed % 1e9) + 1;
    const newSeed = button("New seed", () => choose({ seed: after(this.choices?.seed ?? 0) }));
    if (seeds) newSeed.title = `This page holds ${seeds.length} seeds, and takes them in turn`;
    const seeding = h("span", { class: "posim-field" }, newSeed, this.seed);
    this.random = h("span", { class: "posim-row" }, this.scheme.element, seeding);

    this.slider = new Slider(stage.labels.length, (fraction) => choose({ fraction }));
    this.first = itemChoice("First item", stage.labels, (selected) => choose({ selected }));
    this.second = itemChoice("Second item", stage.labels, () => this.enableSwap());
    this.swapRow = h(
      "div",
      { class: "posim-row posim-pg-main" },
      this.prompt,
      h("span", { class: "posim-field" }, this.first.select, "and", this.second.select, this.swap),
      h("span", { class: "posim-field" }, this.undo, this.reset),
    );
    const modes = { class: "posim-pg-modes", role: "group", "aria-label": "Mode" };
    this.element = h(
      "div",
      { class: "posim-pg-controls" },
      h(
        "div",
        { class: "posim-row" },
        h("span", modes, ...this.modes.values()),
        this.random,
        h("span", { class: "posim-row posim-pg-end" }, this.size.element, fullScreen),
      ),
      this.slider.element,
      this.swapRow,
    );
  }

  /** Shows the choices. `settled` says that the picture on screen is the one for these choices. */
  show(choices: Choices, settled: boolean): void {
    this.choices = choices;
    const swapping = choices.mode === "swap";
    for (const [mode, element] of this.modes) {
      element.setAttribute("aria-pressed", String(mode === choices.mode));
    }
    this.scheme.select.value = choices.scheme;
    this.size.select.value = String(choices._levels);
    this.size.element.hidden = !choices._levels;
    this.colour.select.value = choices.color_by;
    this.seed.textContent = choices.seed < 1e9 ? `seed ${choices.seed}` : "seed from Python";
    this.random.hidden = swapping;
    this.swapRow.hidden = !swapping;
    this.slider.show(choices, settled);
    this.prompt.textContent = `Click ${choices.selected < 0 ? "two items" : "the other"}, or:`;
    this.first.set(choices.selected);
    // A disabled button would drop the keyboard's focus, and the next key would go to the notebook.
    for (const element of [this.undo, this.reset]) {
      element.setAttribute("aria-disabled", String(!choices.swaps.length));
    }
    this.enableSwap();
  }

  private enableSwap(): boolean {
    const [x, y] = [this.first.get(), this.second.get()];
    const possible = x >= 0 && y >= 0 && x !== y;
    this.swap.setAttribute("aria-disabled", String(!possible));
    return possible;
  }

  private swapChosen(): void {
    if (!this.choices || !this.enableSwap()) return;
    const pair: [number, number] = [this.first.get(), this.second.get()];
    this.second.set(-1);
    this.choose({ swaps: [...this.choices.swaps, pair], selected: -1 });
  }

  private keepSwaps(end: number): void {
    if (this.choices) this.choose({ swaps: this.choices.swaps.slice(0, end) });
  }
}
