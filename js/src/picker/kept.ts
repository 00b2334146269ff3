// The decisions on pairs, in sight whatever becomes of the files, and the place for a crosswalk.
import { button, fill, h } from "../shared/dom";
import { whole } from "../shared/format";
import type { Request } from "../shared/kernel";
import { decisionsButton } from "../shared/stopped";
import { fileChooser, keepingFocus, said } from "./controls";
import type { Kept } from "./state";

export class KeptDecisions {
  readonly element: HTMLElement;
  private readonly summary = h("span", { role: "status" });
  private readonly actions = h("span", { class: "posim-row" });
  private readonly details = h("div");
  private shown = "";

  constructor(
    private readonly ask: (request: Request) => void,
    take: (files: File[]) => void,
  ) {
    const chooser = fileChooser("Add a crosswalk…", "Add a crosswalk", take);
    this.element = h(
      "section",
      { class: "posim-kept", role: "group", "aria-label": "Decisions", tabindex: -1 },
      h("div", { class: "posim-row" }, chooser, this.summary, this.actions),
      this.details,
    );
  }

  show(kept: Kept): void {
    if (this.shown === JSON.stringify(kept)) return;
    this.shown = JSON.stringify(kept);
    const rows = kept.rows.map(([a, b, same]) =>
      h(
        "li",
        {},
        h("span", {}, h("b", {}, a), same ? " is " : " is not ", h("b", {}, b)),
        button("Undo", () => this.ask({ ask: "undo", a, b })),
      ),
    );
    const more = rows.length ? kept.total - rows.length : 0;
    keepingFocus(this.element, () => {
      fill(this.summary, kept.summary);
      this.offer(kept);
      fill(
        this.details,
        ...kept.remarks.map((remark) => said([remark], "problem", () => {})),
        rows.length > 0 && h("ul", {}, ...rows, more > 0 && h("li", {}, `and ${whole(more)} more`)),
      );
    });
  }

  private offer(kept: Kept): void {
    const swap = (redraw: () => void) => () => {
      redraw();
      this.actions.querySelector<HTMLElement>("button:last-child")?.focus();
    };
    const confirm = () =>
      fill(
        this.actions,
        "This cannot be undone.",
        button("Clear them", () => this.ask({ ask: "forget" })),
        button(
          "Keep them",
          swap(() => this.offer(kept)),
        ),
      );
    fill(
      this.actions,
      kept.rows.length > 0 && decisionsButton(kept.csv),
      kept.isClearable && button("Clear the decisions…", swap(confirm)),
    );
  }
}
