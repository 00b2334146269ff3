// The list of pairs, in which each row takes a decision by a click or a key.
import { button, fill, h } from "../../shared/dom";
import type { Pair } from "../data";
import { PagedList } from "../paged-list";
import type { Candidate } from "./data";
import type { Standing, Verdicts } from "./verdicts";

const KEYS: Record<string, boolean | null> = { y: true, n: false, u: null };
const WORDS: Record<Standing, string> = {
  open: "",
  accepted: "✓ Accepted",
  rejected: "✗ Rejected",
  taken: "Another was accepted",
};

export class Rows {
  readonly paged = new PagedList<Candidate>("posim-pairs", (row, index) => this.row(row, index));
  private rows: Candidate[] = [];

  constructor(
    names: Pair<string>,
    private readonly verdicts: Verdicts,
    private readonly editable: boolean,
  ) {
    const lead = h("p", {}, `Each pair has the name in ${names[0]}, then the name in ${names[1]}.`);
    this.paged.list.before(h("div", { class: "posim-lead" }, lead));
    this.paged.list.addEventListener("keydown", (event) => this.press(event));
  }

  show(rows: Candidate[], end: string): void {
    this.rows = rows;
    this.paged.show(rows, end);
  }

  /** Marks the decisions in place, so that the next click lands where it is aimed. */
  mark(): void {
    for (const [index, element] of this.elements.entries()) this.stamp(element, this.rows[index]);
  }

  enter(): void {
    this.elements[0]?.focus({ preventScroll: true });
  }

  private get elements(): HTMLElement[] {
    return [...this.paged.list.children] as HTMLElement[];
  }

  private row(row: Candidate, index: number): HTMLElement {
    const sides = row.sides.map(({ label, about }) =>
      h("div", {}, h("b", {}, label), " ", h("span", { class: "posim-muted" }, about)),
    );
    const foot = h("footer", {}, h("i", { class: "posim-muted" }, row.why), h("span"));
    const element = h("li", { tabindex: index ? -1 : 0 }, ...sides, foot);
    this.stamp(element, row);
    return element;
  }

  private stamp(element: HTMLElement, row: Candidate): void {
    const standing = this.verdicts.of(row);
    if (element.dataset.standing === standing) return;
    element.dataset.standing = standing;
    const act = (text: string, key: string) => {
      const control = button(text, () => {
        element.focus({ preventScroll: true });
        this.verdicts.decide(row, KEYS[key]);
      });
      // The keys do their work, so the list stays one stop for Tab.
      control.tabIndex = -1;
      control.setAttribute("aria-keyshortcuts", key);
      return control;
    };
    const acts =
      standing === "open" ? [act("Accept", "y"), act("Reject", "n")] : [act("Undo", "u")];
    const offered = this.editable && standing !== "taken" ? acts : [];
    fill(element.querySelector("footer > span") as Element, WORDS[standing], ...offered);
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { elements, rows, verdicts } = this;
    const at = elements.findIndex((element) => element.contains(event.target as Node));
    const key = event.key.toLowerCase();
    let next = { arrowdown: at + 1, arrowup: at - 1 }[key];
    if (this.editable && key in KEYS) {
      const standing = verdicts.of(rows[at]);
      if (key === "u") {
        // A key has moved on by then, so the one to undo is the last decided above.
        const decided = (row: Candidate) => ["accepted", "rejected"].includes(verdicts.of(row));
        next = rows.slice(0, at + 1).findLastIndex(decided);
        if (next >= 0) verdicts.decide(rows[next], null);
      } else if (standing !== "taken") {
        verdicts.decide(rows[at], KEYS[key]);
        next = rows.findIndex((row, index) => index > at && verdicts.of(row) === "open");
      }
    } else if (next === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    if (next !== undefined && next >= 0) this.paged.focus(next);
  }
}
