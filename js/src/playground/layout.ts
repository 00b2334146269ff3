// Where the items of a rewired order stand. It is `of_links` of posim_nb/widgets/playground/shapes.py,
// which lays out the original.
import type { Numbers } from "../shared/arrays";
import type { Shape } from "./data";
import { bottomUp, neighbours } from "./graph";

/** Lays out links, with siblings in order of `key` so that a small change moves little. */
export function layOut(upper: Numbers, lower: Numbers, key: Numbers): Shape {
  const n = key.length;
  const parents = neighbours(n, lower, upper);
  const layer = new Int32Array(n);
  const parent = new Int32Array(n).fill(-1);
  for (const item of bottomUp(parents)) {
    for (const above of parents[item].sort((x, y) => x - y)) {
      if (layer[above] >= layer[item]) [layer[item], parent[item]] = [layer[above] + 1, above];
    }
  }

  // The leaves of the spanning tree take a slot each, and a parent stands over its children.
  const byKey = [...key.keys()].sort((x, y) => key[x] - key[y]);
  const children = Array.from(key, (): number[] => []);
  for (const item of byKey) children[parent[item]]?.push(item);
  const roots = byKey.filter((item) => parent[item] < 0);
  const slot = new Float64Array(n);
  let leaves = 0;
  for (const item of bottomUp(children, roots)) {
    const own = children[item];
    slot[item] = own.length ? (slot[own[0]] + slot[own[own.length - 1]]) / 2 : leaves++;
  }
  if (upper.length === n - roots.length) {
    return { across: slot.map((own) => (own + 0.5) / leaves), layer };
  }

  // A DAG's links cross anyway, so its layers are spread out. A narrow one keeps to the middle.
  const sorted = [...slot.keys()].sort((x, y) => slot[x] - slot[y]);
  const rows = neighbours(
    n,
    sorted.map((item) => layer[item]),
    sorted,
  );
  const widest = Math.max(...rows.map((row) => row.length));
  const across = new Float64Array(n);
  for (const row of rows) {
    const width = Math.sqrt(row.length / widest);
    for (const [k, item] of row.entries())
      across[item] = 0.5 + ((k + 0.5) / row.length - 0.5) * width;
  }
  return { across, layer };
}
