// Every item with its value in each list: searched, sorted, and filled in as it is scrolled.
import { button, fill, h } from "../shared/dom";
import { count, decimal, whole } from "../shared/format";
import { type Data, middle, valueIn } from "./data";

const PAGE = 60;
const MOST_BEFORE = 12; // lists: more would push the consensus out of sight

interface Column {
  name: string;
  help?: string;
  /** Whether the first click puts the greatest first. */
  falls?: boolean;
  text(item: number): string;
  /** What it is sorted by at the first click, the least first. NaN goes last either way. */
  key(item: number): number | string;
}

function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function columnsOf({ labels, lists, consensus }: Data): Column[] {
  const own = lists.map((list) => ({
    name: list.name,
    text: (item: number) => valueIn(list, item) ?? "–",
    key: (item: number) => (list.ranked ? middle(list, item) : (valueIn(list, item) ?? Number.NaN)),
  }));
  const item = {
    name: "Item",
    text: (x: number) => labels[x],
    key: (x: number) => plain(labels[x]),
  };
  if (!consensus) return [item, ...own];
  const { rank, spread } = consensus;
  const agreed: Column[] = [
    {
      name: "Consensus",
      help: "Its rank by the mean of its positions, levelled for how selective each list is",
      text: (x) => whole(rank[x]),
      key: (x) => rank[x],
    },
    {
      name: "Spread",
      help: "How far the lists dispute it: the standard deviation of its positions, from 0 to 1",
      text: (x) => (Number.isNaN(spread[x]) ? "–" : decimal(spread[x], 2)),
      key: (x) => -spread[x],
      falls: true,
    },
  ];
  return own.length > MOST_BEFORE ? [item, ...agreed, ...own] : [item, ...own, ...agreed];
}

export class ItemTable {
  readonly element: HTMLElement;
  private readonly columns: Column[];
  private readonly heads: HTMLElement[];
  private readonly body = h("tbody");
  private readonly scroller: HTMLElement;
  private readonly search = h("input", { type: "search" });
  private readonly status = h("span", { class: "posim-muted", role: "status" });
  private searched?: string[];
  private sorted: number[];
  private shown: number[] = [];
  private sorting = { column: -1, sign: 1 };
  private selected = -1;

  constructor(
    private readonly data: Data,
    private readonly pick: (item: number) => void,
  ) {
    this.columns = columnsOf(data);
    this.sorted = data.labels.map((_, item) => item);
    this.heads = this.columns.map(({ name, help }, k) => {
      const sort = button(name, () => this.sort(k));
      return h("th", { scope: "col", title: help ?? name }, sort);
    });
    const head = h("thead", {}, h("tr", {}, ...this.heads));
    const table = h("table", { class: "posim-items", "aria-label": "Every item" }, head, this.body);
    const scroller = h("div", { class: "posim-scroll" }, table);
    scroller.addEventListener("scroll", () => {
      if (scroller.scrollTop + 2 * scroller.clientHeight > scroller.scrollHeight) this.extend();
    });
    this.scroller = scroller;
    this.search.addEventListener("input", () => this.filter());
    this.search.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && this.shown.length) pick(this.shown[0]);
    });
    const field = h("label", { class: "posim-field" }, "Search", this.search);
    const heading = h("div", { class: "posim-row" }, h("h2", {}, "Every item"), field, this.status);
    this.element = h("section", {}, heading, scroller);
    if (data.consensus) this.sort(this.columns.findIndex(({ help }) => help));
    else this.filter();
  }

  mark(item: number): void {
    this.selected = item;
    for (const [k, row] of [...this.body.rows].entries()) {
      row.setAttribute("aria-current", String(this.shown[k] === item));
    }
  }

  private sort(column: number): void {
    const sign = column === this.sorting.column ? -this.sorting.sign : 1;
    this.sorting = { column, sign };
    const keys = this.data.labels.map((_, item) => this.columns[column].key(item));
    const lacks = (item: number) => Number(Number.isNaN(keys[item]));
    const rising = (x: number, y: number) => Number(keys[x] > keys[y]) - Number(keys[x] < keys[y]);
    this.sorted.sort((x, y) => lacks(x) - lacks(y) || sign * rising(x, y) || x - y);
    for (const head of this.heads) head.removeAttribute("aria-sort");
    const isTurned = Boolean(this.columns[column].falls);
    this.heads[column].setAttribute(
      "aria-sort",
      sign > 0 !== isTurned ? "ascending" : "descending",
    );
    this.filter();
  }

  private filter(): void {
    const { labels, aliases } = this.data;
    const words = plain(this.search.value).split(/\s+/).filter(Boolean);
    if (words.length) this.searched ??= labels.map((label, x) => plain(`${label} ${aliases[x]}`));
    this.shown = this.sorted.filter((x) =>
      words.every((word) => this.searched?.[x].includes(word)),
    );
    const all = count(labels.length, "item");
    fill(this.status, words.length ? `${whole(this.shown.length)} of ${all}` : all);
    fill(this.body);
    this.scroller.scrollTop = 0;
    this.extend();
  }

  private extend(): void {
    const made = this.body.rows.length;
    for (const item of this.shown.slice(made, made + PAGE)) {
      const [name, ...values] = this.columns.map(({ text }) => text(item));
      const title = [name, this.data.aliases[item]].filter(Boolean).join("\n");
      const row = h(
        "tr",
        { "aria-current": String(item === this.selected) },
        h("th", { scope: "row", title }, h("button", { type: "button" }, name)),
        ...values.map((value) => h("td", {}, value)),
      );
      row.addEventListener("click", () => this.pick(item === this.selected ? -1 : item));
      this.body.append(row);
    }
  }
}
