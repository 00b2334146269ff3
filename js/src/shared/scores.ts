import { fill, h } from "./dom";
import type { Tooltip } from "./tooltip";

export interface Score {
  /** The attribute's name in Python, such as "ami". It becomes `data-score`. */
  key: string;
  name: string;
  /** The value as it is shown. */
  text: string;
  meaning: string;
}

/** A dragged slider changes the scores many times a second, and only the last are worth hearing. */
const SETTLE_MS = 400;

/**
 * A row of scores. Each is explained in a tooltip or, with no tooltip given, in a line below it.
 * A screen reader is told when they change.
 */
export class ScoreStrip {
  readonly element: HTMLElement;
  private readonly spoken = h("span", { class: "posim-spoken", "aria-live": "polite" });
  private words?: string;
  private timer = 0;

  constructor(private readonly tooltip?: Tooltip) {
    this.element = h("div", { class: "posim-scores", "data-explained": !tooltip }, this.spoken);
  }

  show(scores: Score[]): void {
    // The live region stays where it is: one that has just been added is not listened to.
    while (this.spoken.previousSibling) this.spoken.previousSibling.remove();
    this.spoken.before(...scores.map((score) => this.entry(score)));
    this.announce(scores.map(({ name, text }) => `${name} ${text}`).join(", "));
  }

  private announce(words: string): void {
    if (this.words !== undefined && words !== this.words) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => fill(this.spoken, words), SETTLE_MS);
    }
    this.words = words;
  }

  private entry({ key, name, text, meaning }: Score): HTMLElement {
    const entry = h(
      "span",
      { class: "posim-score" },
      h("span", { class: "posim-muted" }, `${name} `),
      h("b", { "data-score": key }, text),
      !this.tooltip && h("small", {}, meaning),
    );
    if (this.tooltip) {
      entry.tabIndex = 0;
      entry.setAttribute("aria-description", meaning);
      this.tooltip.attach(entry, () => meaning);
    }
    return entry;
  }
}
