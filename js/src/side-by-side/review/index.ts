// The button that opens the review, and the panel for the orders now shown.
import { button, fill, h } from "../../shared/dom";
import type { Kernel } from "../../shared/kernel";
import { showStopped } from "../../shared/stopped";
import type { ReviewState } from "./data";
import { ReviewPanel } from "./panel";

export class Review {
  readonly toggle = button("", () => this.show(!this.opened)?.then(() => this.panel?.enter()));
  readonly element = h("div", { class: "posim-view" });
  private panel?: ReviewPanel;
  private opened = false;
  private csv = "";

  constructor(
    private readonly root: HTMLElement,
    private readonly kernel: Kernel | undefined,
  ) {
    this.toggle.className = "posim-review-toggle";
    kernel?.onStop(() => showStopped(root, this.csv));
  }

  /** Shows a new state. With no scores, the review is all there is to show. */
  update(state: ReviewState, scored: boolean): void {
    if (state.token !== this.panel?.token) {
      this.panel = new ReviewPanel(state, this.kernel);
      fill(this.element, this.panel.element);
      this.show(false);
    }
    this.panel.update(state);
    this.csv = state.csv;
    this.toggle.hidden = !scored || !(this.kernel || state.offered || this.opened);
    this.root.toggleAttribute("data-unscored", !scored);
    if (!scored && !this.opened) this.show(true);
  }

  private show(opened: boolean): Promise<void> | undefined {
    this.opened = opened;
    this.element.hidden = !opened;
    this.root.toggleAttribute("data-reviewing", opened);
    this.toggle.setAttribute("aria-expanded", String(opened));
    fill(this.toggle, opened ? "Back to the changes" : this.kernel ? "Review pairs" : "See pairs");
    return opened ? this.panel?.open() : undefined;
  }
}
