// One item's part in the score: its move, its 2×2 table, its information and its entropies.
import { contingencyTable } from "../shared/contingency";
import { button, fill, h } from "../shared/dom";
import { decimal } from "../shared/format";
import type { Choose, Frame, Stage } from "./data";
import { entropy } from "./information";
import { itemChoice } from "./item-choice";
import type { Moves } from "./moves";
import type { Side } from "./side";

const HINT =
  "Click an item in either diagram, or choose one here. Its down set, all that lies below it, is " +
  "shaded on both sides. The scores add up how well each item's two down sets agree.";
const LEAF = "Nothing lies below it on either side, so it has no information of its own.";
const MOVED_LEAF = " The loss is with the items that it left or came under.";

export class Why {
  /** The panel, which takes no room while no item is picked. */
  readonly element = h("section", { class: "posim-pg-why", "aria-label": "Explanation" });
  readonly chooser: HTMLElement;
  readonly close: HTMLElement;
  private readonly sentence = h("p");
  private readonly body = h("div");
  private readonly item;

  /** Builds the explanation. `closed` gets the item that was explained. */
  constructor(
    private readonly stage: Stage,
    private readonly moves: Moves,
    choose: Choose,
    closed: (item: number) => void,
  ) {
    this.item = itemChoice("Explain", stage.labels, (selected) => choose({ selected }));
    this.chooser = h("label", { class: "posim-field", title: HINT }, "Explain", this.item.select);
    this.close = button("×", () => closed(this.item.get()), "Close the explanation");
    this.element.append(h("div", {}, this.close, this.sentence), this.body);
  }

  show(item: number, frame: Frame, sides: Side[]): void {
    this.item.set(item);
    this.element.hidden = item < 0;
    if (item < 0) {
      fill(this.sentence);
      fill(this.body);
      return;
    }
    const { labels } = this.stage;
    const [a, b] = sides.map((side) => side.below(item));
    const counts = { n: labels.length, a, b, both: frame.both[item] };
    const line = (key: string, name: string, value: number) => [
      h("span", { class: "posim-muted" }, name),
      h("span", { "data-item": key }, decimal(value, 4)),
    ];
    const name = h("b", { "data-item": "label" }, labels[item]);
    const prefix = /^\d+$/.test(labels[item]) && "Item ";
    fill(this.sentence, prefix, name, ` ${this.moves.predicate(item, frame, sides)}.`);
    fill(
      this.body,
      a || b
        ? contingencyTable(counts, ["Original", "Changed"])
        : h("p", { class: "posim-muted" }, LEAF, sides[1].itemMoved[item] ? MOVED_LEAF : ""),
      h(
        "div",
        { class: "posim-pg-facts" },
        ...line("information", "Information (nats)", frame.information[item]),
        ...line("entropy_a", "Entropy, original", entropy(a, counts.n)),
        ...line("entropy_b", "Entropy, changed", entropy(b, counts.n)),
        ...line("loss", "Loss (part of 1 − NMI)", frame.loss[item]),
      ),
    );
  }
}
