// The review of who is who. It stands in place of the list of changes while it is open.
import { button, fill, h } from "../../shared/dom";
import { whole } from "../../shared/format";
import type { Kernel } from "../../shared/kernel";
import { plain } from "../items";
import type { Candidate, Listing, ReviewState } from "./data";
import { Rows } from "./rows";
import { Verdicts } from "./verdicts";

const SECTIONS: Record<keyof Listing, { title: string; empty: string }> = {
  suggested: { title: "Suggested pairs", empty: "No two unpaired items look alike." },
  made: { title: "Paired by rules", empty: "No rule paired two names that differ." },
  decided: { title: "Decided", empty: "Nothing has been accepted or rejected." },
};

export class ReviewPanel {
  readonly element: HTMLElement;
  readonly token: string;
  private readonly chooser = h("select", { "aria-label": "Which pairs" });
  private readonly search = h("input", {
    type: "search",
    placeholder: "Find a pair…",
    "aria-label": "Find a pair",
  });
  private readonly problem = h("p", { class: "posim-problem", role: "alert" });
  private readonly verdicts: Verdicts;
  private readonly rows: Rows;
  private listing?: Listing;
  /** Whether a decision may have changed what there is to list. */
  private stale = true;

  constructor(
    state: ReviewState,
    private readonly kernel: Kernel | undefined,
  ) {
    this.token = state.token;
    this.listing = state.listing;
    this.verdicts = new Verdicts(state.token, kernel, (error) => this.follow(error));
    this.rows = new Rows(state.names, this.verdicts, Boolean(kernel));
    fill(this.chooser, ...Object.keys(SECTIONS).map((value) => h("option", { value })));
    this.chooser.addEventListener("change", () => this.refresh());
    this.search.addEventListener("input", () => this.list());
    const head = h("header", {}, this.chooser, this.search);
    const parts = [head, this.rows.paged.element, this.problem, kernel && this.foot(kernel)];
    this.element = h("section", { class: "posim-review", "aria-label": "Pairs" }, ...parts);
  }

  update(state: ReviewState): void {
    this.verdicts.take(state);
  }

  async open(): Promise<void> {
    await this.refresh();
    const { chooser, listing } = this;
    if (listing && !listing[this.section].total) {
      const full = [...chooser.options].find(({ value }) => listing[value as keyof Listing].total);
      if (full) full.selected = true;
      this.list();
    }
  }

  /** Gives the keys to the first pair. */
  enter(): void {
    this.rows.enter();
  }

  private get section(): keyof Listing {
    return this.chooser.value as keyof Listing;
  }

  private foot(kernel: Kernel): HTMLElement {
    const download = (text: string, extension: string) =>
      button(
        text,
        () => this.attempt(() => kernel.download({ ask: "crosswalk", extension })),
        `Download the crosswalk as ${text}`,
      );
    const key = (letter: string, words: string) => [h("kbd", {}, letter), ` ${words} `];
    const keys = [...key("Y", "accept"), ...key("N", "reject"), ...key("U", "undo")];
    return h(
      "footer",
      { class: "posim-row posim-muted" },
      h("span", { class: "posim-keys" }, ...keys),
      h(
        "span",
        { class: "posim-field" },
        "Crosswalk",
        download("CSV", ".csv"),
        download("Excel", ".xlsx"),
      ),
    );
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    fill(this.problem);
    await this.verdicts.finished;
    await work().catch((error: Error) => fill(this.problem, error.message));
  }

  private async refresh(): Promise<void> {
    const { kernel } = this;
    if (kernel && this.stale) {
      this.name();
      this.rows.show([], "Asking the kernel for the pairs…");
      await this.attempt(async () => {
        this.listing = await kernel.ask<Listing>({ ask: "pairs" });
        this.stale = false;
      });
    }
    this.list();
  }

  private list(): void {
    const { rows = [], total = 0, excuse } = this.listing?.[this.section] ?? {};
    const words = plain(this.search.value).split(/\s+/).filter(Boolean);
    const holds = ({ sides, why }: Candidate) => {
      const text = plain([why, ...sides.flatMap(({ label, about }) => [label, about])].join("\n"));
      return words.every((word) => text.includes(word));
    };
    const found = words.length ? rows.filter(holds) : rows;
    let end = found.length ? "" : "No pair here has such a name.";
    if (!total) end = this.listing ? (excuse ?? SECTIONS[this.section].empty) : "";
    if (total > rows.length)
      end += ` Only the first ${whole(rows.length)} are here. The crosswalk has all.`;
    this.rows.show(found, end);
    this.name();
  }

  private name(): void {
    for (const option of this.chooser.options) {
      const key = option.value as keyof Listing;
      const total = key === "decided" ? this.verdicts.count : this.listing?.[key].total;
      fill(option, SECTIONS[key].title, total !== undefined && ` (${whole(total)})`);
    }
  }

  private follow(error?: Error): void {
    this.stale = true;
    if (error || this.verdicts.busy) fill(this.problem, error?.message);
    this.element.setAttribute("aria-busy", String(this.verdicts.busy));
    this.rows.mark();
    this.name();
  }
}
