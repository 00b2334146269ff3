// One item's part in the score: its 2×2 table, its information and its entropies.
import { contingencyTable } from "../shared/contingency";
import { fill, h } from "../shared/dom";
import { decimal } from "../shared/format";
import type { Choose, Frame, Stage } from "./data";
import { itemChoice } from "./item-choice";
import type { Side } from "./side";

const HINT =
  "Click an item in either diagram, or choose one here. Its down set, all that lies below it, is " +
  "shaded on both sides. The scores add up how well each item's two down sets agree.";

export class Why {
  /** The panel, which takes no room while no item is picked. */
  readonly element = h("section", { class: "posim-pg-why", "aria-label": "Explanation" });
  readonly chooser: HTMLElement;
  private readonly item;

  constructor(
    private readonly stage: Stage,
    choose: Choose,
  ) {
    this.item = itemChoice("Explain", stage.labels, (selected) => choose({ selected }));
    this.chooser = h("label", { class: "posim-field", title: HINT }, "Explain", this.item.select);
  }

  show(item: number, frame: Frame, sides: Side[]): void {
    this.item.set(item);
    this.element.hidden = item < 0;
    if (item < 0) {
      fill(this.element);
      return;
    }
    const { labels, entropy } = this.stage;
    const [a, b] = sides.map((side) => side.below(item));
    const counts = { n: labels.length, a, b, both: frame.both[item] };
    const line = (key: string, name: string, value: number) => [
      h("span", { class: "posim-muted" }, name),
      h("span", { "data-item": key }, decimal(value, 4)),
    ];
    fill(
      this.element,
      h("p", { title: labels[item] }, "Item ", h("b", { "data-item": "label" }, labels[item])),
      contingencyTable(counts, ["Original", "Changed"]),
      h(
        "div",
        { class: "posim-pg-facts" },
        ...line("information", "Information (nats)", frame.information[item]),
        ...line("entropy_a", "Entropy, original", entropy[a]),
        ...line("entropy_b", "Entropy, changed", entropy[b]),
        ...line("loss", "Loss (part of 1 − NMI)", frame.loss[item]),
      ),
    );
  }
}
