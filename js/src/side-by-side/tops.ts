// The tops of two rankings, which Python lays out on a numbering of their own.
import { both, type Columns, type Top } from "./data";

/** A top's columns for all the items. Those that it leaves out have NaN for their height. */
export function topColumns({ item, columns }: Top, items: number): Columns {
  const sides = both((side) => {
    const own = columns.sides[side];
    const y = new Float64Array(items).fill(Number.NaN);
    for (const local of own.order) y[item[local]] = own.y[local];
    return { ...own, y, order: Int32Array.from(own.order, (local) => item[local]) };
  });
  return { ...columns, sides };
}
