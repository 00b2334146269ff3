// Every item's down set and up set as bitsets, and how those of two orders overlap.
// It is `_by_bitsets` of posim_nb/measures/overlaps.py, for a saved page.
import type { Numbers } from "../shared/arrays";
import type { Stage } from "./data";
import { bottomUp, neighbours } from "./graph";

/** Links among the spots. Nodes beyond the last spot hold no item, and only pass paths on. */
export interface Graph {
  size: number;
  upper: ArrayLike<number>;
  lower: ArrayLike<number>;
}

export interface Relation {
  /** By item, with a bit for each item. */
  down: Uint32Array[];
  up: Uint32Array[];
}

export interface Overlap {
  /** For each item: the size of its down set in b, and of what that shares with the one in a. */
  below: Numbers;
  both: Numbers;
  agree: number;
  inverted: number;
}

export function graphOf({ labels, ranking, links }: Stage): Graph {
  const n = labels.length;
  if (!ranking) return { size: n, upper: (links as Numbers[])[0], lower: (links as Numbers[])[1] };
  // Ties would make too many links. Node n + k stands for the ranking from position k on.
  const [position, start] = ranking;
  const [upper, lower]: number[][] = [[], []];
  for (let spot = 0; spot < n; spot++) {
    upper.push(spot, n + position[spot], n + spot);
    lower.push(n + start[spot], spot, n + spot + 1);
  }
  return { size: 2 * n + 1, upper, lower };
}

/** The order in which each item stands on the spot `place[item]`. */
export function relation({ size, upper, lower }: Graph, place: ArrayLike<number>): Relation {
  return {
    down: reached(neighbours(size, upper, lower), place),
    up: reached(neighbours(size, lower, upper), place),
  };
}

function reached(children: number[][], place: ArrayLike<number>): Uint32Array[] {
  const words = Math.ceil(place.length / 32);
  const all = new Uint32Array(children.length * words);
  const rows = children.map((_, node) => all.subarray(node * words, (node + 1) * words));
  const own = Array.from(place, (spot) => rows[spot]);
  const flipOwn = () => {
    for (const [item, row] of own.entries()) row[item >> 5] ^= 1 << (item & 31);
  };
  flipOwn();
  // One pass is enough unless there is a cycle, which shows as a child that comes after its parent.
  const nodes = bottomUp(children);
  const done = new Uint8Array(children.length);
  let cyclic = false;
  for (let grown = -1; grown; grown = cyclic ? grown : 0) {
    grown = 0;
    for (const node of nodes) {
      const row = rows[node];
      for (const child of children[node]) {
        cyclic ||= !done[child];
        const below = rows[child];
        for (let w = 0; w < words; w++) {
          grown |= below[w] & ~row[w];
          row[w] |= below[w];
        }
      }
      done[node] = 1;
    }
  }
  flipOwn();
  return own;
}

function ones(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Counts what two orders share. A pair inside a cycle neither agrees nor is inverted. */
export function overlap(a: Relation, b: Relation): Overlap {
  const n = a.down.length;
  const found = { below: new Int32Array(n), both: new Int32Array(n), agree: 0, inverted: 0 };
  for (let x = 0; x < n; x++) {
    const [downA, upA, downB, upB] = [a.down[x], a.up[x], b.down[x], b.up[x]];
    for (let w = 0; w < downA.length; w++) {
      if (!downA[w] && !downB[w]) continue;
      const strictly = downA[w] & ~upA[w];
      found.below[x] += ones(downB[w]);
      found.both[x] += ones(downA[w] & downB[w]);
      found.agree += ones(strictly & downB[w] & ~upB[w]);
      found.inverted += ones(strictly & upB[w] & ~downB[w]);
    }
  }
  return found;
}

/** Whether the orders run against each other, by the rule of posim_nb/measures/opposition.py. */
export function opposed(a: Relation, b: Relation, { agree, inverted }: Overlap): boolean {
  const [margin, common] = [inverted - agree, inverted + agree];
  if (margin <= 0 || margin < 0.1 * common) return false;
  const [one, other] = [a, b].map(moments);
  if (inverted >= 3 * agree && 2 * inverted >= Math.min(one.related, other.related)) return true;
  const n = a.down.length;
  let variance = (2 * one.related * other.related) / (n * (n - 1));
  if (n > 2) variance += (one.lean * other.lean) / (n * (n - 1) * (n - 2));
  return margin > 4 * Math.sqrt(Math.max(variance, common));
}

function moments({ down, up }: Relation): { related: number; lean: number } {
  const only = (these: Uint32Array, not: Uint32Array) =>
    these.reduce((sum, word, w) => sum + ones(word & ~not[w]), 0);
  let [related, lean] = [0, 0];
  for (const x of down.keys()) {
    const [below, above] = [only(down[x], up[x]), only(up[x], down[x])];
    related += below;
    lean += (below - above) ** 2 - 2 * below;
  }
  return { related, lean };
}
