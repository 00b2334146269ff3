// The review of who is who. It stands in place of the list of changes while it is open.
import { button, fill, h } from "../../shared/dom";
import { whole } from "../../shared/format";
import type { Kernel } from "../../shared/kernel";
import { plain } from "../items";
import type { Candidate, Listing, ReviewState, SectionName } from "./data";
import { Rows } from "./rows";
import { Verdicts } from "./verdicts";

const SECTIONS: Record<SectionName, { title: string; empty: string }> = {
  suggested: { title: "Suggested pairs", empty: "No two unpaired items look alike." },
  made: { title: "Paired by rules", empty: "No rule paired two names that differ." },
  same: { title: "Same name", empty: "No two items have the same name." },
  decided: { title: "Decided", empty: "Nothing has been accepted or rejected." },
};

const PAUSE = 250;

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
  /** What the kernel narrowed the long sections to. */
  private sought = "";
  private typing?: number;

  constructor(
    state: ReviewState,
    private readonly kernel: Kernel | undefined,
  ) {
    this.token = state.token;
    this.listing = state.listing;
    this.verdicts = new Verdicts(state.token, kernel, (error) => this.follow(error));
    this.rows = new Rows(state.names, this.verdicts, Boolean(kernel));
    const names = Object.keys(SECTIONS).filter((name) => kernel || name !== "same");
    fill(this.chooser, ...names.map((value) => h("option", { value })));
    this.chooser.addEventListener("change", () => this.refresh());
    this.search.addEventListener("input", () => this.find());
    const head = h("header", {}, this.chooser, this.search);
    const parts = [head, this.rows.paged.element, this.problem, kernel && this.foot(kernel)];
    this.element = h("section", { class: "posim-review", "aria-label": "Pairs" }, ...parts);
  }

  update(state: ReviewState): void {
    this.verdicts.take(state);
  }

  async open(): Promise<void> {
    await this.refresh();
    this.turnToPairs();
  }

  /** Gives the keys to the first pair. */
  enter(): void {
    this.rows.enter();
  }

  private get section(): SectionName {
    return this.chooser.value as SectionName;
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
        const search = this.search.value;
        this.listing = await kernel.ask<Listing>({ ask: "pairs", search });
        [this.stale, this.sought] = [false, search];
      });
    }
    this.list();
  }

  /** Searches every section. The kernel is asked only if the page may lack some of the pairs. */
  private find(): void {
    clearTimeout(this.typing);
    const isPart = Object.values(this.listing ?? {}).some(({ rows, total }) => rows.length < total);
    this.stale ||= isPart && this.sought !== this.search.value;
    if (this.kernel && this.stale) this.typing = window.setTimeout(() => this.open(), PAUSE);
    else this.turnToPairs();
  }

  /** Lists the chosen section, or the first that has something if it has nothing. */
  private turnToPairs(): void {
    if (!this.found(this.section).length) {
      const has = ({ value }: HTMLOptionElement) => this.found(value as SectionName).length;
      const full = [...this.chooser.options].find(has);
      if (full) full.selected = true;
    }
    this.list();
  }

  private found(section: SectionName): Candidate[] {
    const rows = this.listing?.[section]?.rows ?? [];
    const words = plain(this.search.value).split(/\s+/).filter(Boolean);
    const holds = ({ sides, why }: Candidate) => {
      const text = plain([why, ...sides.flatMap(({ label, about }) => [label, about])].join("\n"));
      return words.every((word) => text.includes(word));
    };
    return words.length ? rows.filter(holds) : rows;
  }

  private list(): void {
    const { rows = [], total = 0, cut, refusal } = this.listing?.[this.section] ?? {};
    const found = this.found(this.section);
    let end = found.length ? "" : "No pair here has such a name.";
    if (!total) end = this.listing ? (refusal ?? SECTIONS[this.section].empty) : "";
    const rest = this.kernel ? "Search for any other." : "The crosswalk has all.";
    if (cut) end += ` Only the first ${whole(rows.length)} are here. ${rest}`;
    this.rows.show(found, end);
    this.name();
  }

  private name(): void {
    for (const option of this.chooser.options) {
      const key = option.value as SectionName;
      const total = key === "decided" ? this.verdicts.count : this.listing?.[key]?.total;
      const hits = this.search.value.trim() && total ? `${whole(this.found(key).length)} of ` : "";
      fill(option, SECTIONS[key].title, total !== undefined && ` (${hits}${whole(total)})`);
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
