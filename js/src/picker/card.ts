// One side: where its file comes from, what came of reading it, and its options.
import { button, fill, h } from "../shared/dom";
import { count } from "../shared/format";
import { type Choose, controls, fileChooser, keepingFocus, list, said } from "./controls";
import { takeDrops } from "./drops";
import { rows } from "./rows";
import type { Side } from "./state";

export interface CardOwner {
  take(files: File[]): void;
  open(nearby: string): void;
  /** Compares the lists in this one file. */
  compareAll(): void;
  /** `inOptions` says that the user is at work in the menus, and should not be taken from them. */
  choose(choice: Parameters<Choose>[0], inOptions: boolean): void;
}

export class Card {
  readonly element: HTMLElement;
  private readonly name = h("b", { class: "posim-file-name" });
  private readonly nearby = h("span", { class: "posim-nearby" });
  private readonly status = h("div", { class: "posim-status", role: "status" });
  private readonly outcome = h("div", { class: "posim-outcome" });
  private readonly menus = h("div");
  private readonly furtherMenus = h("div");
  private readonly further = h("details", {}, h("summary", {}, "More options"), this.furtherMenus);
  private readonly options = h(
    "details",
    {},
    h("summary", {}, "Options"),
    this.menus,
    this.further,
  );
  private shown = "";
  private listed = "";
  private inOptions = false;

  constructor(
    title: string,
    private readonly owner: CardOwner,
  ) {
    this.element = h(
      "section",
      {
        class: "posim-card",
        role: "group",
        "aria-label": `${title} and its options`,
        tabindex: -1,
      },
      h(
        "div",
        { class: "posim-card-title" },
        h("span", { class: "posim-muted" }, title),
        this.name,
      ),
      h(
        "div",
        { class: "posim-row posim-sources" },
        fileChooser("Choose a file…", title, (files) => owner.take(files)),
        this.nearby,
      ),
      this.status,
      this.outcome,
      this.options,
    );
    takeDrops(this.element, (files) => owner.take(files));
  }

  show(side: Side, nearby: string[]): void {
    keepingFocus(this.element, () => {
      // What has not changed is left alone, so that a menu does not close under the user's hand.
      if (this.listed !== JSON.stringify(nearby)) this.showNearby(nearby);
      if (this.shown !== JSON.stringify(side)) this.showSide(side);
    });
    [this.shown, this.listed] = [JSON.stringify(side), JSON.stringify(nearby)];
  }

  /** Says what is under way, with a bar that is `share` full, or that has no end in sight. */
  busy(text: string, share?: number): void {
    this.element.setAttribute("aria-busy", "true");
    fill(this.status, text, h("progress", { value: share, "aria-label": text }));
  }

  /** Disables this file's options, since another file is on its way. */
  retire(): void {
    if (this.element.querySelector(".posim-outcome :focus, details :focus")) this.element.focus();
    this.outcome.inert = this.options.inert = true;
    this.inOptions = this.further.open = false;
  }

  /** Ends the wait, with the reason if what was asked did not happen. */
  settle(failure?: string): void {
    this.element.removeAttribute("aria-busy");
    this.outcome.inert = this.options.inert = false;
    fill(this.status, failure && said([failure], "problem", () => {}));
  }

  private chooser(inOptions: boolean): Choose {
    return (choice) => {
      this.inOptions = inOptions;
      this.owner.choose(choice, inOptions);
    };
  }

  private showNearby(names: string[]): void {
    const { select } = list("A file in this folder", names, "or one in this folder…", (at) => {
      this.retire();
      this.owner.open(names[at]);
    });
    select.addEventListener("blur", () => {
      select.value = "";
    });
    fill(this.nearby, names.length > 0 && select);
  }

  private showSide(side: Side): void {
    const [advised, picked] = [this.chooser(false), this.chooser(true)];
    this.element.dataset.status = side.status;
    fill(this.name, side.status === "empty" ? "Drop a file here" : side.name);
    const problem = side.problem && said(side.problem, "problem", advised);
    problem?.setAttribute("role", "alert");
    const first = side.top ?? side.rows;
    fill(
      this.outcome,
      problem,
      side.hasSeveral &&
        button(`Compare all the ${side.parts} in this file`, () => this.owner.compareAll()),
      first && rows(first),
      ...side.warnings.map((warning) => said(warning, "problem", advised)),
      side.notes.length > 0 &&
        h(
          "details",
          {},
          h("summary", {}, `How it was read: ${count(side.notes.length, "note")}`),
          ...side.notes.map((note) => said(note, "note", advised)),
        ),
    );
    const forget = () => picked({ change: {}, whole: true });
    fill(
      this.menus,
      side.top && side.rows && rows(side.rows),
      controls(side.controls, picked),
      side.hasChoices && button("Start again", forget, "Start again, with nothing chosen"),
    );
    fill(this.furtherMenus, controls(side.further, picked));
    this.further.hidden = !side.further.length;
    this.options.hidden = !side.controls.length && !side.hasChoices;
    if (!this.inOptions) this.options.open = side.status === "unclear";
  }
}
