// The colour of each item, and the legend for every colour and mark.
import { GREY, VERMILION } from "posim:palette";
import { lab } from "d3-color";
import { h, swatch } from "../shared/dom";
import { mix, type Theme } from "../shared/theme";
import type { Choices, Frame, Stage } from "./data";

const LOSS_STEPS = [0.3, 0.48, 0.66, 0.83, 1];

export interface Colouring {
  /** For each item, a place in `fills` and `inks`. */
  tone: Uint8Array;
  fills: string[];
  /** For text on each fill. */
  inks: string[];
  keys: [paint: string, text: string][];
}

export function colouring(
  stage: Stage,
  frame: Frame,
  by: Choices["color_by"],
  theme: Theme,
): Colouring {
  const { tone, fills, keys } = by === "loss" ? byLoss(frame, theme) : byBranch(stage);
  return { tone, fills, keys, inks: fills.map((fill) => (lab(fill).l > 52 ? "#000" : "#fff")) };
}

function byBranch({ group, groups, colours }: Stage): Omit<Colouring, "inks"> {
  const keys = groups.map((name, k): [string, string] => [colours[k], name]);
  if (group.includes(-1)) keys.push([GREY, "trunk"]);
  return { tone: new Uint8Array(group.map((own) => own + 1)), fills: [GREY, ...colours], keys };
}

function byLoss({ loss }: Frame, theme: Theme): Omit<Colouring, "inks"> {
  const most = Math.max(...loss);
  const none = mix(theme.background, theme.text, 0.24);
  const ramp = LOSS_STEPS.map((share) => mix(none, VERMILION, share));
  // By the square root, or one great loss would leave all the others pale.
  const step = (own: number) => (own > 1e-12 ? Math.ceil(Math.sqrt(own / most) * ramp.length) : 0);
  const keys: Colouring["keys"] = [[none, "no loss"]];
  if (step(most)) {
    keys.push([`linear-gradient(90deg, ${ramp})`, `loss, up to ${most.toPrecision(2)} an item`]);
  }
  return { tone: Uint8Array.from(loss, step), fills: [none, ...ramp], keys };
}

export function legend({ keys }: Colouring, frame: Frame, shading: boolean): HTMLElement[] {
  const mark = (kind: string, text: string, seen = true) =>
    h("span", { class: "posim-key", "data-unseen": !seen }, h("span", { class: kind }), text);
  return [
    ...keys.map(([paint, text]) => swatch(paint, text)),
    mark("posim-pg-moved", frame.rewiring ? "has a new parent" : "moved item"),
    ...(frame.rewiring ? [mark("posim-pg-link", "moved link")] : []),
    // It keeps its room, so that nothing shifts under the pointer.
    mark("posim-pg-shade", "down set", shading),
  ];
}
