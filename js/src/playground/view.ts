// The whole Playground for one original order. It knows nothing of Jupyter.
import { fill, h } from "../shared/dom";
import { ScoreStrip } from "../shared/scores";
import type { Theme } from "../shared/theme";
import type { Tooltip } from "../shared/tooltip";
import { ChartPanel } from "./chart";
import { Controls, type Host } from "./controls";
import { type Chart, type Choices, type Choose, type Frame, type Stage, sameSetting } from "./data";
import { Diagrams } from "./diagrams";
import { Movers } from "./movers";
import { Moves } from "./moves";
import { Side } from "./side";
import { Why } from "./why";

const PATIENCE_MS = 1500;

export interface Moment {
  choices: Choices;
  frame: Frame;
  chart: Chart | null;
  error: string;
  theme: Theme;
}

export class View {
  readonly element: HTMLElement;
  private readonly controls: Controls;
  private readonly diagrams: Diagrams;
  private readonly chart: ChartPanel;
  private readonly why: Why;
  private readonly movers: Movers;
  private readonly scores = new ScoreStrip();
  private readonly error = h("p", { class: "posim-pg-alert", role: "alert" });
  private readonly caution = h("p", { class: "posim-pg-alert", role: "status" });
  private readonly waiting = h("p", { class: "posim-pg-waiting", role: "status" });
  private last?: Moment;
  private sides: Side[] = [];
  private timer = 0;

  constructor(
    private readonly stage: Stage,
    host: Host,
    tooltip: Tooltip,
    private readonly choose: Choose,
    fullScreen: HTMLElement,
  ) {
    this.controls = new Controls(stage, host, choose, fullScreen);
    // The list and the explanation take turns in one place, and hand the keyboard's focus over.
    const moves = new Moves(stage);
    this.why = new Why(stage, moves, choose, (item) => {
      choose({ selected: -1 });
      this.movers.focus(item);
    });
    this.movers = new Movers(stage, moves, (selected) => {
      choose({ selected });
      if (selected >= 0) this.why.close.focus({ preventScroll: true });
    });
    const tools = [this.movers.toggle, this.why.chooser, this.controls.colour.element];
    this.diagrams = new Diagrams(stage, moves, tooltip, (item) => this.pick(item), tools);
    this.diagrams.element.append(this.waiting);
    this.chart = new ChartPanel(stage, tooltip, choose);
    const panels = [this.scores.element, this.chart.element, this.why.element, this.movers.element];
    this.element = h(
      "div",
      { class: "posim-pg" },
      this.controls.element,
      this.error,
      this.diagrams.element,
      this.caution,
      h("div", { class: "posim-pg-panels" }, ...panels),
      stage.notes.length > 0 && h("p", { class: "posim-pg-notes" }, stage.notes.join(" ")),
    );
    // Room for the most inversions that there can be, so that nothing shifts as they grow.
    const pairs = [...stage.below].reduce((sum, size) => sum + size, 0);
    this.scores.element.style.setProperty("--posim-digits", `${String(pairs).length + 0.6}ch`);
  }

  show(moment: Moment): void {
    const { choices, frame, error, theme } = moment;
    const last = this.last;
    this.last = moment;
    const fresh = frame !== last?.frame;
    if (fresh) {
      this.sides = [false, true].map((changed) => new Side(this.stage, frame, changed));
      this.scores.show(this.stage.measures.map((each, k) => ({ ...each, text: frame.texts[k] })));
      // Where there is no room for the meanings, pointing at a score gives its own.
      for (const entry of this.scores.element.querySelectorAll<HTMLElement>(".posim-score")) {
        entry.title = entry.querySelector("small")?.textContent ?? "";
      }
      fill(this.caution, frame.caution);
    }
    const restyled = theme !== last?.theme || choices.color_by !== last.choices.color_by;
    if (fresh || restyled || choices.selected !== last.choices.selected) {
      this.diagrams.show({ frame, sides: this.sides, choices, theme });
      this.why.show(choices.selected, frame, this.sides);
      this.movers.show(frame, this.sides, choices.selected);
    }
    // The chart and the frame come apart, and for a moment may be those of two modes.
    const chart = moment.chart?.mode === frame.setting.mode ? moment.chart : null;
    this.chart.show(chart, frame, choices);

    const settled = sameSetting(choices, frame.setting) && this.sized(choices);
    this.controls.show(choices, settled);
    if (error !== last?.error) fill(this.error, error);
    if (error) this.controls.slider.pause();
    this.wait(!settled && !error, fresh);
  }

  destroy(): void {
    clearTimeout(this.timer);
    this.controls.slider.pause();
    this.diagrams.destroy();
    this.chart.destroy();
    this.element.remove();
  }

  private sized({ _levels }: Choices): boolean {
    return !_levels || this.stage.labels.length === 2 ** _levels - 1;
  }

  /** Says so when the kernel is slow to answer, rather than seem to ignore the controls. */
  private wait(behind: boolean, answered: boolean): void {
    this.element.setAttribute("aria-busy", String(behind));
    if (!behind || answered) {
      clearTimeout(this.timer);
      this.timer = 0;
      fill(this.waiting);
    }
    const say = () => fill(this.waiting, "Waiting for Python. Is the kernel busy or stopped?");
    if (behind) this.timer ||= setTimeout(say, PATIENCE_MS);
  }

  /** A click on an item, or beside them all (-1). In swap mode a second item makes a swap. */
  private pick(item: number): void {
    const { mode, selected, swaps } = (this.last as Moment).choices;
    if (item === selected) this.choose({ selected: -1 });
    else if (mode === "swap" && selected >= 0 && item >= 0) {
      this.choose({ swaps: [...swaps, [selected, item]], selected: -1 });
    } else this.choose({ selected: item });
  }
}
