// Menus, lists to arrange, and messages with buttons in them.
import { button, type Child, choice, h } from "../shared/dom";
import type { Choice, Control, Menu, Said, Sequence } from "./state";

export type Choose = (choice: Pick<Choice, "change" | "whole">) => void;

export function said(pieces: Said, tone: "problem" | "note", choose: Choose): HTMLElement {
  const lines: Child[][] = [[tone === "problem" && "⚠ "]];
  for (const piece of pieces) {
    const [more, ...next] =
      typeof piece === "string" ? piece.split("\n") : [button(piece.text, () => choose(piece))];
    lines.at(-1)?.push(more);
    lines.push(...next.map((text) => [text]));
  }
  const made = lines.map((line) => h("div", {}, ...line));
  return h("div", { class: "posim-said", "data-tone": tone }, ...made);
}

export function controls(given: Control[], choose: Choose): HTMLElement {
  const made = given.map((one) =>
    one.kind === "menu" ? menu(one, choose) : sequence(one, choose),
  );
  return h("div", { class: "posim-controls" }, ...made);
}

/** A button that opens the browser's choice of files. `label` is read out. */
export function fileChooser(text: string, label: string, take: (files: File[]) => void) {
  const input = h("input", { type: "file", multiple: true, "aria-label": label });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // else the same file, mended, could not be chosen again
    take(files);
  });
  return h("label", { class: "posim-browse" }, text, input);
}

/** Runs `redraw`, and gives the focus back to the control that had it, or else to `within`. */
export function keepingFocus(within: HTMLElement, redraw: () => void): void {
  const focused = within.querySelector(":focus");
  redraw();
  if (!focused || focused.isConnected) return;
  const label = focused.getAttribute("aria-label");
  const same = [...within.querySelectorAll<HTMLElement>("[aria-label]:enabled")].find(
    (control) => control.getAttribute("aria-label") === label,
  );
  (same ?? within).focus({ preventScroll: true });
}

function menu({ label, choices, chosen }: Menu, choose: Choose): HTMLElement {
  const texts = choices.map(({ text }) => text);
  const { element, select } = list(label, texts, chosen < 0 ? "Choose…" : "", (at) =>
    choose(choices[at]),
  );
  if (chosen >= 0) select.value = String(chosen);
  return element;
}

/** A labelled list that reports a position. It shows `prompt`, if any, until one is picked. */
export function list(label: string, texts: string[], prompt: string, pick: (at: number) => void) {
  const options = texts.map((text, at): [string, string] => [String(at), text]);
  const made = choice(label, options, (at) => pick(Number(at)));
  if (prompt) {
    made.select.prepend(h("option", { value: "", disabled: true }, prompt));
    made.select.value = "";
  }
  return made;
}

function sequence(
  { label, option, change, values, unused }: Sequence,
  choose: Choose,
): HTMLElement {
  const set = (next: Sequence["values"]) =>
    choose({ change: { ...change, [option]: next }, whole: false });
  const rows = values.map((value, at) => {
    const others = values.toSpliced(at, 1);
    const up = button("↑", () => set(others.toSpliced(at - 1, 0, value)), `Move ${value} up`);
    const out = button("×", () => set(others), `Leave ${value} out`);
    up.disabled = at === 0;
    out.disabled = !others.length;
    return h("li", {}, h("span", {}, String(value)), up, out);
  });
  const add = (at: number) => set([...values, unused[at]]);
  return h(
    "div",
    { class: "posim-field", role: "group", "aria-label": label },
    label,
    h(
      "div",
      { class: "posim-sequence" },
      h("ol", {}, ...rows),
      button("Reverse", () => set(values.toReversed()), "Reverse the list"),
      unused.length > 0 && list("Add to the list", unused.map(String), "Add…", add).select,
    ),
  );
}
