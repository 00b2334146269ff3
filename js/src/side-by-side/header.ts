// The answer in words, then in numbers, and whatever the reader should know before trusting it.
import { fill, h } from "../shared/dom";
import { count } from "../shared/format";
import { ScoreStrip } from "../shared/scores";
import type { Tooltip } from "../shared/tooltip";
import type { Words } from "./data";

/** The verdict and the scores. It outlasts a result, so that a screen reader hears the next. */
export class Header {
  readonly element: HTMLElement;
  readonly notes = h("details", { class: "posim-notes" });
  private readonly sentence = h("p", { class: "posim-sentence" });
  private readonly besides = h("p");
  private readonly coverage = h("p", { class: "posim-muted" });
  private readonly remarks = h("div");
  private readonly scores: ScoreStrip;

  constructor(tooltip: Tooltip, control: HTMLElement) {
    this.scores = new ScoreStrip(tooltip);
    const numbers = h("div", { class: "posim-row" }, this.scores.element, control);
    this.element = h(
      "header",
      { class: "posim-header" },
      this.sentence,
      this.besides,
      numbers,
      this.coverage,
      this.remarks,
    );
  }

  /** Shows the words. While `steady` it does not shrink, so no button slips from the pointer. */
  show(words: Words, steady: boolean): void {
    const { sentence, besides, scores, readings, coverage, remarks, warnings, notes } = words;
    this.element.style.minHeight = steady ? `${this.element.offsetHeight}px` : "";
    fill(this.sentence, sentence);
    fill(this.besides, besides);
    this.besides.hidden = !besides;
    this.scores.show(scores);
    fill(this.coverage, coverage);
    const told = [readings, remarks].filter(Boolean).join(" · ");
    fill(
      this.remarks,
      told && h("p", { class: "posim-muted" }, told),
      ...warnings.map((text) => h("p", { class: "posim-warning", role: "note" }, `⚠ ${text}`)),
    );
    this.notes.hidden = !notes.length;
    fill(
      this.notes,
      h("summary", {}, count(notes.length, "note")),
      h("ul", {}, ...notes.map((text) => h("li", {}, text))),
    );
  }
}
