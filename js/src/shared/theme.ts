// A widget's root element, and the host's colours for drawing on a canvas.

import { BLUE, SKY } from "posim:palette";
import { rgb } from "d3-color";
import base from "./base.css";
import { h, passOnSaving } from "./dom";

export interface Theme {
  dark: boolean;
  background: string;
  text: string;
  /** Secondary text. */
  muted: string;
  /** Links and borders. */
  line: string;
  /** The palette's blue that can be read on this background. */
  accent: string;
  /** A CSS font family. */
  font: string;
}

/**
 * The root of a widget, holding its styles. Every rule in `css` must start with a posim class.
 * It hides the picture that posim_nb/widgets/base.py left, whose class is `still`.
 */
export function createRoot(widget: string, css: string, still?: string): HTMLElement {
  const hide = `.${still}, .jp-OutputArea-child:has(.${still}) { display: none !important }`;
  const style = h("style", {}, base + css + (still ? hide : ""));
  const root = h("div", { class: "posim", "data-posim": widget }, style);
  // A name may hold dollar signs, which MathJax would set as a formula.
  root.classList.add("tex2jax_ignore", "mathjax_ignore");
  // JupyterLab takes keys as notebook commands unless the focused element itself says otherwise.
  root.addEventListener("focusin", ({ target }) => {
    (target as Element).setAttribute("data-lm-suppress-shortcuts", "");
  });
  passOnSaving(root);
  root.style.setProperty("--posim-blue", BLUE);
  root.style.setProperty("--posim-sky", SKY);
  return root;
}

/** The colour `share` of the way from one colour to another. */
export function mix(from: string, to: string, share: number): string {
  const [a, b] = [rgb(from), rgb(to)];
  const between = (x: number, y: number) => x + (y - x) * share;
  return rgb(between(a.r, b.r), between(a.g, b.g), between(a.b, b.b)).formatHex();
}

/** The colours in force now. An element that is not attached yet gets the light ones. */
export function readTheme(root: HTMLElement): Theme {
  const style = getComputedStyle(root);
  const background = style.backgroundColor || "#ffffff";
  const text = style.color || "#1f1f1f";
  const { r, g, b } = rgb(background);
  const dark = r + g + b < 384;
  if (root.hasAttribute("data-dark") !== dark) root.toggleAttribute("data-dark", dark);
  const solid = rgb(text).formatHex();
  return {
    dark,
    background,
    text: mix(background, solid, 0.9),
    muted: mix(background, solid, 0.64),
    line: mix(background, solid, 0.26),
    accent: dark ? SKY : BLUE,
    font: style.fontFamily || "sans-serif",
  };
}

/** Calls back when the host changes its theme. Returns a function that stops watching. */
export function watchTheme(root: HTMLElement, changed: (theme: Theme) => void): () => void {
  let known = "";
  const check = () => {
    const theme = readTheme(root);
    const now = JSON.stringify(theme);
    if (now !== known) changed(theme);
    known = now;
  };
  // Notebooks mark the theme on <body> or <html>; a saved file follows the system.
  const marks = new MutationObserver(check);
  for (const element of [document.documentElement, document.body]) {
    marks.observe(element, { attributes: true });
  }
  const system = matchMedia("(prefers-color-scheme: dark)");
  system.addEventListener("change", check);
  // A widget may be rendered before it is attached, and has no colours until then.
  const attachment = new ResizeObserver(check);
  attachment.observe(root);
  return () => {
    marks.disconnect();
    attachment.disconnect();
    system.removeEventListener("change", check);
  };
}
