// What can be done with an answer: test it, download it, or repeat it in Python.
import { button, fill, h } from "../shared/dom";
import type { Kernel } from "../shared/kernel";
import { type Choose, controls, keepingFocus, said } from "./controls";
import type { Pair } from "./state";

export class Actions {
  readonly element: HTMLElement;
  private readonly buttons = h("div", { class: "posim-row posim-buttons" });
  private readonly replies = h("div", { class: "posim-replies", role: "status" });
  private readonly menus = h("div");
  private readonly code = h("pre", { tabindex: 0, role: "group", "aria-label": "Python" });
  private readonly options = h("details", {}, h("summary", {}, "What is compared"), this.menus);
  private edition = -1;

  constructor(
    private readonly kernel: Kernel,
    private readonly choose: Choose,
  ) {
    const copy = button("Copy", () => this.copy(copy));
    const python = h("details", {}, h("summary", {}, "The same in Python"), this.code, copy);
    const parts = [this.buttons, this.replies, this.options, python];
    this.element = h("section", { class: "posim-actions", tabindex: -1 }, ...parts);
  }

  show(pair: Pair): void {
    this.element.hidden = !pair.code;
    if (pair.edition === this.edition) return;
    this.edition = pair.edition;
    const questions = pair.questions.map(({ ask, text }) =>
      this.action(text, () => this.kernel.ask<string>({ ask })),
    );
    const downloads = pair.downloads.map(({ what, text }) =>
      this.action(text, () => this.kernel.download({ ask: "download", what })),
    );
    keepingFocus(this.element, () => {
      fill(
        this.buttons,
        ...questions,
        downloads.length > 0 &&
          h(
            "span",
            { class: "posim-row", role: "group", "aria-label": "Download" },
            "Download",
            ...downloads,
          ),
      );
      fill(this.menus, controls(pair.controls, this.choose));
    });
    this.options.hidden = !pair.controls.length;
    fill(this.replies);
    fill(this.code, pair.code);
    if (pair.problem) this.options.open = true;
  }

  /** A button with a line of its own for the reply, which goes when the result changes. */
  private action(text: string, run: () => Promise<unknown>): HTMLButtonElement {
    const line = h("div");
    let waiting = false;
    const act = async () => {
      if (waiting) return;
      waiting = true;
      this.replies.append(line);
      fill(
        line,
        h("p", { class: "posim-muted" }, `${text} `, h("progress", { "aria-label": "Working" })),
      );
      try {
        const reply = await run();
        fill(line, typeof reply === "string" && h("p", {}, h("b", {}, `${text} `), reply));
      } catch (error) {
        fill(line, said([(error as Error).message], "problem", this.choose));
      }
      waiting = false;
    };
    return button(text, act);
  }

  private async copy(pressed: HTMLElement): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.code.textContent ?? "");
      fill(pressed, "Copied");
      setTimeout(() => fill(pressed, "Copy"), 2000);
    } catch {
      // A page that is not served securely has no clipboard, so the user's own keys must do it.
      getSelection()?.selectAllChildren(this.code);
    }
  }
}
