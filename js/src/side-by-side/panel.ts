// The list beside the picture: the changes, the members of a band or flow, or what a search found.
import { fill, h } from "../shared/dom";
import { whole } from "../shared/format";
import type { Top } from "./data";
import type { Items } from "./items";
import { PagedList } from "./paged-list";
import type { Pen } from "./pen";
import type { Group } from "./picture";

export interface PanelOwner {
  pen(): Pen;
  hover(item: number): void;
  select(item: number): void;
  reveal(item: number): void;
}

/** An item, with the change that is shown of it; or the first change of an event. */
interface Line {
  item: number;
  row?: number;
  /** An event's changes, into which it unfolds. */
  inside?: Line[];
  isInner?: boolean;
}

export class Panel {
  readonly element: HTMLElement;
  private readonly chooser = h("select", { "aria-label": "What to list" });
  private readonly paged = new PagedList<Line>("posim-changes", (line, index) =>
    h("li", {}, line.inside ? this.event(line, line.inside, index) : this.entry(line, index)),
  );
  private lines: Line[] = [];
  private readonly list = this.paged.list;
  private readonly lead = h("div", { class: "posim-lead" });
  private groups: Group[] = [];
  /** A group that was opened from the picture, the details or the search box. */
  private visitor?: Group;
  private current: Group = { title: "", items: [] };
  private selected = -1;

  constructor(
    private readonly items: Items,
    private readonly owner: PanelOwner,
  ) {
    this.list.before(this.lead);
    this.element = h("section", { class: "posim-panel" }, this.chooser, this.paged.element);

    this.chooser.addEventListener("change", () => {
      this.show(this.groups[this.chooser.selectedIndex] ?? this.visitor);
    });
    this.list.addEventListener("pointerleave", () => owner.hover(-1));
    this.list.addEventListener("keydown", (event) => this.walk(event));
  }

  /** Offers the changes, all or those of a top, and then some flows. */
  offer(flows: Group[], top?: Top): void {
    const { item, kind, kinds, sequence } = this.items.data.changes;
    const framed = top && new Set(top.item);
    const all = Array.from(sequence).filter((row) => framed?.has(item[row]) ?? true);
    const group = (title: string, rows: number[], tally?: string) => ({
      title,
      items: rows.map((row) => item[row]),
      rows,
      tally,
    });
    const byKind = kinds
      .map((it) =>
        group(
          it.name,
          all.filter((row) => kind[row] === it.kind),
          top ? undefined : it.tally,
        ),
      )
      .filter(({ items }) => items.length);
    const within = [...new Set(top?.titles)].join(" and ");
    const biggest = group(top ? `Changes in ${within}` : "Biggest changes", all, "");
    this.groups = [{ ...biggest, lead: top?.lines }, ...byKind, ...flows];
    this.show();
  }

  /** The first item listed, or -1. */
  get first(): number {
    return this.current.items[0] ?? -1;
  }

  /** Lists a group, or with none the biggest changes. */
  show(group: Group = this.groups[0]): void {
    if (!this.groups.includes(group)) this.visitor = group;
    else if (group === this.groups[0]) this.visitor = undefined;
    this.current = group;
    const all = this.visitor ? [...this.groups, this.visitor] : this.groups;
    const text = ({ title, items, tally = whole(items.length) }: Group) =>
      tally ? `${title} (${tally})` : title;
    fill(this.chooser, ...all.map((it) => h("option", { selected: it === group }, text(it))));
    fill(this.lead, ...(group.lead ?? []).map((line) => h("p", {}, line)));
    this.lines = this.folded(group);
    this.paged.show(this.lines, this.ending());
  }

  recolour(): void {
    for (const entry of this.list.querySelectorAll<HTMLElement>("[data-item]")) this.paint(entry);
  }

  mark(selected: number): void {
    this.selected = selected;
    this.recolour();
    // The details take room from the list.
    const entry = this.list.querySelector('[aria-current="true"]');
    if (entry) this.paged.reveal(entry);
  }

  /** Moves the keyboard's focus to the first entry. */
  enter(): void {
    this.list.querySelector("button")?.focus();
  }

  private ending(): string {
    const { omitted } = this.items.data.changes;
    if (omitted || this.current.items.length) return omitted;
    return this.current === this.groups[0] ? "Nothing changed." : "No item has such a name.";
  }

  /** A line for each item, but one for all the changes of an event. */
  private folded({ items, rows }: Group): Line[] {
    const insides = new Map<number, Line[]>();
    const lines: Line[] = [];
    for (let i = 0; i < items.length; i++) {
      const line = { item: items[i], row: rows?.[i] };
      const event = line.row === undefined ? -1 : this.items.data.changes.event[line.row];
      if (event < 0) {
        lines.push(line);
        continue;
      }
      if (!insides.has(event)) {
        insides.set(event, []);
        lines.push({ ...line, inside: insides.get(event) });
      }
      insides.get(event)?.push({ ...line, isInner: true });
    }
    return lines;
  }

  private event({ item, row = 0 }: Line, inside: Line[], index: number): HTMLElement {
    const { events, event } = this.items.data.changes;
    const { label, text } = events[event[row]];
    const entry = h(
      "button",
      { type: "button", "data-item": item, tabindex: index ? -1 : 0 },
      h("span", { class: "posim-sign", "aria-hidden": "true" }, this.items.sign(item, row)),
      h("b", {}, label),
      h("span", { class: "posim-muted" }, text),
    );
    entry.addEventListener("click", () => {
      const isOpen = this.lines[index + 1] === inside[0];
      const after = this.lines.slice(index + 1 + (isOpen ? inside.length : 0));
      this.lines = this.lines.slice(0, index + 1).concat(isOpen ? [] : inside, after);
      this.paged.replaceAfter(index, this.lines);
      entry.setAttribute("aria-expanded", String(!isOpen));
      if (!isOpen) this.owner.reveal(item);
    });
    entry.setAttribute("aria-expanded", String(this.lines[index + 1] === inside[0]));
    this.paint(entry);
    return entry;
  }

  private entry({ item, row, isInner }: Line, index: number): HTMLElement {
    const { items, owner } = this;
    const label = items.label(item);
    const description = row === undefined ? items.describe(item) : items.data.changes.text[row];
    const entry = h(
      "button",
      {
        type: "button",
        "data-item": item,
        tabindex: index ? -1 : 0,
        title: `${label}\n${description}`,
      },
      h("span", { class: "posim-sign", "aria-hidden": "true" }, items.sign(item, row) || "•"),
      h("b", {}, label),
      h("span", { class: "posim-muted" }, description),
    );
    entry.classList.toggle("posim-inner", Boolean(isInner));
    entry.addEventListener("click", () => owner.select(item));
    entry.addEventListener("pointerenter", () => owner.hover(item));
    this.paint(entry);
    return entry;
  }

  private paint(entry: HTMLElement): void {
    const item = Number(entry.dataset.item);
    entry.style.setProperty("--posim-tone", this.owner.pen().colour(item));
    const isEvent = entry.hasAttribute("aria-expanded");
    entry.setAttribute("aria-current", String(item === this.selected && !isEvent));
  }

  /** Moves the focus by the arrow keys, since the list is one stop for Tab. */
  private walk(event: KeyboardEvent): void {
    const row = (event.target as HTMLElement).parentElement;
    const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling };
    if (!(event.key in next)) return;
    event.preventDefault();
    const entry = next[event.key as keyof typeof next]?.querySelector("button");
    entry?.focus();
    if (!entry?.hasAttribute("aria-expanded")) entry?.click();
  }
}
