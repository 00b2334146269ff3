// The selected item: its 2×2 table, its share of the loss, and what it gained and lost below it.
import { contingencyTable } from "../shared/contingency";
import { button, type Child, h } from "../shared/dom";
import { whole } from "../shared/format";
import { SIDES, type Side } from "./data";
import type { Focus, Items } from "./items";
import type { Group } from "./picture";
import { ABOVE, BELOW } from "./reach";

const NAMED = 2;

interface Difference {
  words: string;
  side: Side;
  way: number;
}

const DIFFERENCES: Difference[] = [
  { words: "Gained below", side: 1, way: BELOW },
  { words: "Lost below", side: 0, way: BELOW },
  { words: "Gained above", side: 1, way: ABOVE },
  { words: "Lost above", side: 0, way: ABOVE },
];

export interface DetailsOwner {
  select(item: number): void;
  list(group: Group): void;
}

export function details(items: Items, focus: Focus, owner: DetailsOwner): Child[] {
  const { item } = focus;
  const { n, compared, names, below, belowBoth, loss, totalLoss, relations } = items.data;
  const places = SIDES.filter((side) => !items.data.about && items.has(side, item)).map(
    (side) => `${names[side]}: ${items.place(side, item)}`,
  );
  const close = button("×", () => owner.select(-1), "Clear the selection");
  const otherNames = items.otherNames(item);
  const head = [
    h("header", {}, h("b", {}, items.label(item)), close),
    otherNames && h("p", { class: "posim-muted" }, otherNames),
    h("p", {}, items.sign(item) || !places.length ? items.describe(item) : places.join(" · ")),
  ];
  if (items.data.about) return [...head, ...leafLines(items, focus, owner)];
  if (item >= compared) {
    return [...head, h("p", { class: "posim-muted" }, "On one side only, so in no score.")];
  }
  const counts = { n, a: below[0][item], b: below[1][item], both: belowBoth[item] };
  const percent = totalLoss > 0 ? (100 * loss[item]) / totalLoss : 0;
  const share = percent > 0 && percent < 0.01 ? "under 0.01" : Number(percent.toPrecision(2));
  const linked = relations?.every((relation) => "upper" in relation);
  const passedOn = linked && !percent && items.changed(item) && " (its ancestors carry it)";
  const lines = (relations ? DIFFERENCES : []).map((difference) => {
    const found = differing(items, focus, difference);
    return (
      (difference.way === BELOW || (linked && found.length > 0)) &&
      line(items, item, difference, found, owner)
    );
  });
  return [
    ...head,
    contingencyTable(counts, names),
    h("p", {}, "Share of the loss: ", h("b", { "data-detail": "loss" }, `${share}%`), passedOn),
    ...lines,
  ];
}

/** Of a clade that both trees have nearly alike: the leaves in which the two differ. */
function leafLines(items: Items, focus: Focus, owner: DetailsOwner): Child[] {
  return DIFFERENCES.slice(0, items.shared(focus.item) ? 2 : 0).map((difference) => {
    const found = differing(items, focus, difference);
    return found.length > 0 && line(items, focus.item, difference, found, owner);
  });
}

/** The compared items that lie that way from the item on that side, and not on the other. */
function differing(items: Items, { related }: Focus, { side, way }: Difference): number[] {
  const found: number[] = [];
  for (let x = 0; x < items.data.compared; x++) {
    if (related[side][x] & ~related[1 - side][x] & way) found.push(x);
  }
  return found.sort((x, y) => items.priority[x] - items.priority[y]);
}

function line(
  items: Items,
  item: number,
  { words }: Difference,
  found: number[],
  owner: DetailsOwner,
) {
  const link = (text: string, action: () => void) => {
    const element = button(text, action);
    element.className = "posim-link";
    return element;
  };
  const parts: Child[] = found
    .slice(0, NAMED)
    .flatMap((x, i) => [i > 0 && ", ", link(items.label(x), () => owner.select(x))]);
  if (found.length > NAMED) {
    const group = { title: `${words} ${items.label(item)}`, items: found };
    parts.push(
      " and ",
      link(`${whole(found.length - NAMED)} more`, () => owner.list(group)),
    );
  }
  const detail = { "data-detail": words.toLowerCase() };
  return h("p", detail, `${words} it: `, ...(found.length ? parts : ["nothing"]));
}
