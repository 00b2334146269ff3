// Walking links between the numbers 0 … size − 1. Nothing recurses, so depth is no matter.

type Ends = ArrayLike<number>;

/** For each node, the other ends of the links that start at it. */
export function neighbours(size: number, from: Ends, to: Ends): number[][] {
  const lists = Array.from({ length: size }, (): number[] => []);
  for (let k = 0; k < from.length; k++) lists[from[k]].push(to[k]);
  return lists;
}

/** The nodes as a depth-first walk leaves them: without a cycle, each after all below it. */
export function bottomUp(children: number[][], starts: Iterable<number> = children.keys()) {
  const next = new Int32Array(children.length).fill(-1);
  const left: number[] = [];
  for (const start of starts) {
    if (next[start] >= 0) continue;
    next[start] = 0;
    for (const path = [start]; path.length; ) {
      const node = path[path.length - 1];
      const child = children[node][next[node]++];
      if (child === undefined) left.push(path.pop() as number);
      else if (next[child] < 0) {
        next[child] = 0;
        path.push(child);
      }
    }
  }
  return left;
}
