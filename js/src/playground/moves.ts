// Where an item came from and where it went, in words.
import { whole } from "../shared/format";
import type { Frame, Stage } from "./data";
import type { Side } from "./side";

const NAMED_PARENTS = 2;

/** Whether the labels are bare numbers, as in the built-in tree. */
export function numbered({ labels }: Stage): boolean {
  return labels.every((label) => /^\d+$/.test(label));
}

export class Moves {
  /** Before a parent's name. Without it, a parent that is a number would read as a rank. */
  private readonly under: string;

  constructor(private readonly stage: Stage) {
    this.under = numbered(stage) ? "under " : "";
  }

  /** "from Automotive to Jazz", of an item that moved. */
  told(item: number, frame: Frame, [before, now]: Side[]): string {
    const { labels, ranks } = this.stage;
    const spot = now.spotOf[item];
    const instead = `to the place of ${labels[spot]}`;
    if (ranks && !frame.rewiring) {
      const [from, to] = [ranks.names[item], ranks.names[spot]];
      return from === to ? instead : `from ${ranks.word} ${from} to ${to}`;
    }
    const [from, to] = [before.parents(item), now.parents(item)];
    const lost = from.filter((parent) => !to.includes(parent));
    const gained = to.filter((parent) => !from.includes(parent));
    if (!lost.length && !gained.length) {
      const where = to.length ? `under ${this.names(to)}` : "at the top";
      return `${instead}, still ${where}`;
    }
    const [source, target] = lost.length && gained.length ? [lost, gained] : [from, to];
    return `from ${this.position(source)} to ${this.position(target)}`;
  }

  /** "moved from Automotive to Jazz", or that it did not. */
  predicate(item: number, frame: Frame, sides: Side[]): string {
    if (sides[1].itemMoved[item]) return `moved ${this.told(item, frame, sides)}`;
    const { ranks } = this.stage;
    if (ranks && !frame.rewiring) return `is still at ${ranks.word} ${ranks.names[item]}`;
    return "has not moved";
  }

  private position(parents: number[]): string {
    return parents.length ? this.under + this.names(parents) : "the top";
  }

  private names(items: number[]): string {
    const names = items.map((item) => this.stage.labels[item]);
    if (names.length <= NAMED_PARENTS) return names.join(" and ");
    return `${names[0]} and ${whole(names.length - 1)} others`;
  }
}
