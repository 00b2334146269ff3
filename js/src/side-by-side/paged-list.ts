// A list that may be very long, and adds its entries as it is scrolled.
import { fill, h } from "../shared/dom";

const PAGE = 40;

export class PagedList<Entry> {
  readonly list: HTMLElement;
  readonly element: HTMLElement;
  private readonly end = h("p", { class: "posim-muted posim-end", role: "status" });
  private entries: ArrayLike<Entry> = [];

  constructor(
    name: string,
    private readonly row: (entry: Entry, index: number) => HTMLElement,
  ) {
    this.list = h("ol", { class: name });
    const element = h("div", { class: "posim-scroller" }, this.list, this.end);
    element.addEventListener("scroll", () => {
      const near = element.scrollTop + 2 * element.clientHeight > element.scrollHeight;
      if (near) this.extend(this.list.children.length);
    });
    this.element = element;
  }

  /** Lists the entries, with `end` after the last. */
  show(entries: ArrayLike<Entry>, end: string): void {
    this.entries = entries;
    fill(this.list);
    fill(this.end, end);
    this.element.scrollTo(0, 0);
    this.extend(0);
  }

  /** Takes entries that are the same up to `index`, and leaves those rows as they are. */
  replaceAfter(index: number, entries: ArrayLike<Entry>): void {
    const drawn = this.list.children.length;
    this.entries = entries;
    while (this.list.children.length > index + 1) this.list.lastElementChild?.remove();
    this.extend(drawn);
  }

  /** Scrolls the list alone: scrollIntoView would move the notebook too. */
  reveal(row: Element): void {
    const [own, box] = [row.getBoundingClientRect(), this.element.getBoundingClientRect()];
    this.element.scrollBy(0, Math.min(0, own.top - box.top) + Math.max(0, own.bottom - box.bottom));
  }

  focus(index: number): void {
    this.extend(index);
    const row = this.list.children[index] as HTMLElement | undefined;
    row?.focus({ preventScroll: true });
    if (row) this.reveal(row);
  }

  /** Makes the rows up to a page past this one. */
  private extend(index: number): void {
    const last = Math.min(this.entries.length, index + PAGE);
    for (let i = this.list.children.length; i < last; i++) {
      this.list.append(this.row(this.entries[i], i));
    }
  }
}
