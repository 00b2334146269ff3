// A saved page. With no kernel to ask, it makes each frame from what Python recorded.
import { unpack, unpackAll } from "../shared/arrays";
import { follow, standInModel } from "../shared/model";
import { renderer, type State } from "./adapter";
import { type Recording, Replay } from "./replay";

interface Saved extends State {
  /** Gzipped JSON in base64. The Playgrounds of one page share the list. */
  recordings: string[];
  /** The place in that list for each value of `_levels`. */
  sizes: Record<number, number>;
}

const OPENED = new Map<string, Promise<Replay>>();

async function unzipped(buffer: string): Promise<Replay> {
  const bytes = unpack({ dtype: "uint8", shape: [], buffer });
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Replay(unpackAll<Recording>(await new Response(text).json()));
}

export function open(recording: string): Promise<Replay> {
  if (!OPENED.has(recording)) OPENED.set(recording, unzipped(recording));
  return OPENED.get(recording) as Promise<Replay>;
}

export async function mount(el: HTMLElement, saved: Saved): Promise<void> {
  const replays = new Map<number, Replay>();
  for (const [levels, place] of Object.entries(saved.sizes)) {
    replays.set(Number(levels), await open(saved.recordings[place]));
  }
  const state: State = { ...saved, _error: "" };
  const present = () => replays.get(state._levels) as Replay;
  let serial = 0;
  const answer = () => {
    const { stage, charts } = present().recording;
    if (state._data && state._data !== stage) [state.swaps, state.selected] = [[], -1];
    const { mode, scheme, fraction, seed, swaps } = state;
    state._frame = present().frame({ mode, scheme, fraction, seed, swaps }, ++serial);
    [state._data, state._chart] = [stage, charts[mode]];
  };
  answer();
  // This listens before the view does, which so finds the answer in place.
  const model = standInModel(state);
  follow(model, ["mode", "scheme", "fraction", "seed", "swaps", "_levels"], answer);
  renderer({ sizes: [...replays.keys()], seeds: present().recording.seeds })({ model, el });
}
