// What a widget says once its kernel has gone.
import { button, h } from "./dom";
import { saveAs } from "./download";
import { STOPPED } from "./kernel";

/** Saves decisions that the page holds, which needs no kernel. `csv` is a crosswalk's text. */
export function decisionsButton(csv: string): HTMLElement {
  const save = () => saveAs("decisions.csv", new Blob([csv], { type: "text/csv" }));
  return button("Download the decisions", save);
}

/** Puts the notice at the top of a widget, where it stays in sight. */
export function showStopped(root: HTMLElement, csv = ""): void {
  const notice = h(
    "div",
    { class: "posim-stopped posim-row", role: "alert" },
    h("b", {}, `⚠ ${STOPPED}`),
    csv && "The decisions on pairs are only on this page now.",
    csv && decisionsButton(csv),
  );
  notice.style.cssText =
    "position: sticky; top: 0; z-index: 5; margin-bottom: 8px; padding: 8px; border-radius: 4px;" +
    "border: 2px solid var(--posim-accent); background: var(--posim-wash)";
  root.toggleAttribute("data-stopped", true);
  root.prepend(notice);
}
