// The list of the items that moved, each with where it came from and where it went.
import { button, fill, h } from "../shared/dom";
import { count, whole } from "../shared/format";
import type { Frame, Stage } from "./data";
import { type Moves, numbered } from "./moves";
import type { Side } from "./side";

/** A dragged slider remakes the list many times a second, so it starts short. */
const FIRST_ROWS = 20;
const MORE_ROWS = 200;

export class Movers {
  readonly element = h("section", { class: "posim-pg-movers", "aria-label": "What moved" });
  readonly toggle = button("What moved", () => this.press());
  private readonly heading = h("p");
  private readonly list = h("ol");
  private readonly more = button("", () => this.extend());
  private open: boolean;
  private shown?: { frame: Frame; sides: Side[]; selected: number };
  private listed?: Frame;

  /** Builds the list, which shares its place with the explanation of the item that `select` sets. */
  constructor(
    private readonly stage: Stage,
    private readonly moves: Moves,
    private readonly select: (item: number) => void,
  ) {
    // Numbers say little in a list, and a class needs the room for the scores' meanings.
    this.open = !numbered(stage);
    this.element.append(this.heading, this.list, this.more);
  }

  show(frame: Frame, sides: Side[], selected: number): void {
    this.shown = { frame, sides, selected };
    this.element.hidden = !this.open || selected >= 0;
    this.toggle.ariaPressed = String(!this.element.hidden);
    if (this.element.hidden || frame === this.listed) return;
    this.listed = frame;
    fill(this.heading, ...this.summary(frame));
    fill(this.list);
    this.addRows(FIRST_ROWS);
    this.element.scrollTop = 0;
  }

  /** Gives the keyboard's focus to an item's row, or else to the list's own button. */
  focus(item: number): void {
    const row = this.element.hidden ? null : this.list.querySelector(`[data-mover="${item}"]`);
    ((row ?? this.toggle) as HTMLElement).focus();
  }

  private press(): void {
    if (!this.shown) return;
    const { frame, sides, selected } = this.shown;
    this.open = Boolean(this.element.hidden);
    if (selected >= 0) this.select(-1);
    else this.show(frame, sides, selected);
  }

  private summary({ movers, place }: Frame): (HTMLElement | string)[] {
    const stayed = place ? place.filter((spot, item) => spot !== item).length - movers.length : 0;
    const within = this.stage.ranks ? "within a tie" : "among equals, such as leaves of one parent";
    const others = `${whole(stayed)} ${movers.length ? "more " : ""}changed places ${within}.`;
    const some = `${count(movers.length, "item")} ${place ? "moved" : "got a new parent"}.`;
    return [
      h("b", {}, movers.length ? some : "Nothing has moved."),
      h("span", { class: "posim-muted" }, stayed ? ` ${others}` : ""),
    ];
  }

  private addRows(most: number): void {
    if (!this.shown) return;
    const { frame, sides } = this.shown;
    const start = this.list.children.length;
    for (const item of frame.movers.slice(start, start + most)) {
      const row = button("", () => this.select(item));
      row.dataset.mover = String(item);
      fill(row, h("b", {}, this.stage.labels[item]), `: ${this.moves.told(item, frame, sides)}`);
      this.list.append(h("li", {}, row));
    }
    const left = frame.movers.length - this.list.children.length;
    this.more.hidden = !left;
    this.more.textContent = `Show ${whole(Math.min(left, MORE_ROWS))} more`;
  }

  private extend(): void {
    const start = this.list.children.length;
    this.addRows(MORE_ROWS);
    this.list.children[start].querySelector("button")?.focus();
  }
}
