// The frames of posim_nb/widgets/playground/frames.py, made in the browser from a recording.
import type { Numbers } from "../shared/arrays";
import { count, decimal, whole } from "../shared/format";
import type { Chart, Frame, Mode, Setting, Stage } from "./data";
import { totals } from "./information";
import { type Graph, graphOf, opposed, overlap, type Relation, relation } from "./relation";

/** From posim_nb/widgets/playground/recording.py. */
export interface Recording {
  stage: Stage;
  seeds: number[];
  /** For "shuffle random" and so on, and each seed: `moves` of posim_nb/experiments/perturb.py. */
  moves: Record<string, [turns: Numbers, targets: Numbers][]>;
  charts: Record<Mode, Chart>;
  /** What a changed order's down set of each size adds to AMI's chance level. */
  chance: Numbers;
  emiChance: number | null;
  /** What is wrong with the order whatever is done to it, and what to say of opposed orders. */
  caution: string;
  opposed: string;
}

/** Either `place` or the links' `upper` ends differ from the original's. */
interface Change {
  place: Numbers;
  upper?: Numbers;
  moved: number[];
  caption: string;
}

/** Python's `round`, which takes a half to the even side. */
function round(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/** A score as text. Only a score of 1 reads as 1.000. */
function scoreText(key: string, value: number | null): string {
  if (value === null) return decimal(value);
  if (key === "inversions") return whole(value);
  return decimal(value > 1 - 1e-12 ? value : Math.min(value, 0.999));
}

export class Replay {
  private readonly items: Numbers;
  private readonly graph: Graph;
  private readonly original: Relation;

  constructor(readonly recording: Recording) {
    this.items = Int32Array.from(recording.stage.labels.keys());
    this.graph = graphOf(recording.stage);
    this.original = relation(this.graph, this.items);
  }

  frame(setting: Setting, serial: number): Frame {
    const { recording, original } = this;
    const { stage } = recording;
    const { place, upper, moved, caption } = this[setting.mode](setting);
    const graph = upper ? { size: place.length, upper, lower: this.links[1] } : this.graph;
    const changed = relation(graph, place);
    const counts = overlap(original, changed);
    const { below, both } = counts;
    const { information, loss, signedNmi, adjusted } = totals(stage.below, below, both);
    const scores: Record<string, number | null> = {
      nmi: adjusted(0),
      ami: adjusted([...below].reduce((sum, size) => sum + recording.chance[size], 0)),
      emi: adjusted(recording.emiChance ?? Number.NaN),
      signed_nmi: signedNmi,
      inversions: counts.inverted,
    };
    // A rewired item takes its down set along, so that counts beside what it lost and gained.
    const size = (x: number) => stage.below[x] + below[x] - (upper ? 1 : 2) * both[x];
    return {
      serial,
      setting,
      caption,
      caution: opposed(original, changed, counts) ? recording.opposed : recording.caution,
      ...(upper ? { rewiring: { upper, below } } : { place }),
      movers: Int32Array.from(moved.sort((x, y) => size(y) - size(x) || x - y)),
      texts: stage.measures.map(({ key }) => scoreText(key, scores[key])),
      values: stage.measures.map(({ key }) => scores[key]),
      both,
      information,
      loss,
    };
  }

  private get links(): [Numbers, Numbers] {
    return this.recording.stage.links as [Numbers, Numbers];
  }

  private steps({ mode, scheme, seed, fraction }: Setting): [Numbers, Numbers, number] {
    const { moves, seeds } = this.recording;
    const [turns, targets] = moves[`${mode} ${scheme}`][seeds.indexOf(seed)];
    return [turns, targets, round(fraction * turns.length)];
  }

  /** The items that have left their tie. */
  private moved(place: Numbers): number[] {
    const { tie } = this.recording.stage;
    return [...this.items].filter((item) => tie[place[item]] !== tie[item]);
  }

  private shuffle(setting: Setting): Change {
    const [turns, partners, steps] = this.steps(setting);
    const place = this.items.slice();
    for (let i = 0; i < steps; i++) exchange(place, turns[i], turns[partners[i]]);
    const moved = this.moved(place);
    const done = `${whole(steps)} of ${count(place.length, "item")} shuffled`;
    return { place, moved, caption: `${done}, ${whole(moved.length)} moved` };
  }

  private swap({ swaps }: Setting): Change {
    const place = this.items.slice();
    for (const [x, y] of swaps) exchange(place, x, y);
    const moved = this.moved(place);
    const caption = `${count(swaps.length, "swap")}, ${count(moved.length, "item")} moved`;
    return { place, moved, caption };
  }

  private rewire(setting: Setting): Change {
    const [turns, ends, steps] = this.steps(setting);
    const [before, lower] = this.links;
    const upper = Int32Array.from(before);
    for (let i = 0; i < steps; i++) upper[turns[i]] = ends[i];
    const moved = [...lower].filter((_, k) => upper[k] !== before[k]);
    const done = `${whole(steps)} of ${count(upper.length, "link")} rewired`;
    const caption = `${done}, ${whole(moved.length)} moved`;
    return { place: this.items, upper, moved: [...new Set(moved)], caption };
  }
}

function exchange(place: Numbers, x: number, y: number): void {
  [place[x], place[y]] = [place[y], place[x]];
}
