// Drawing on a canvas in the theme's colours: text that fits, curves, and a cached background.
import { BLUE } from "posim:palette";
import { mix, type Theme } from "../shared/theme";
import { type Box, HEAD } from "./boxes";
import type { ColorBy, Data } from "./data";

/** The height of a line of text. */
export const LINE = 17;
export const SMALL_LINE = 12;

export interface TextStyle {
  colour?: string;
  align?: "left" | "center" | "right";
  bold?: boolean;
  small?: boolean;
  /** Longer text is shortened. */
  width?: number;
  /** Clears a thin margin round the letters, for text that lies over lines. */
  halo?: boolean;
}

const GRAPHEMES = new Intl.Segmenter();

export class Pen {
  context!: CanvasRenderingContext2D;
  width = 0;
  height = 0;
  /** The colour of each tone, and each item's tone. */
  readonly tones: string[];
  readonly tone: ArrayLike<number>;
  private readonly affected: number;
  private readonly fitted = new Map<string, [string, number]>();
  private readonly layer = document.createElement("canvas");
  private layerState = "";

  constructor(
    data: Data,
    readonly theme: Theme,
    colorBy: ColorBy,
  ) {
    const grey = this.wash(0.34);
    this.tones = data.tones.map(([hue, share]) =>
      mix(grey, hue === BLUE ? theme.accent : hue, share),
    );
    this.affected = data.affected;
    this.tone = data.colourings[colorBy].tone;
  }

  colour(item: number): string {
    return this.tones[this.tone[item]];
  }

  /** The background with a little of a colour, the text's by default. */
  wash(share: number, colour = this.theme.text): string {
    return mix(this.theme.background, colour, share);
  }

  /** The text as it fits in the style's width, and how wide it then is. */
  fit(text: string, { bold, small, width = 1e4 }: TextStyle): [string, number] {
    const { context } = this;
    const font = `${bold ? 600 : 400} ${small ? 11 : 13}px ${this.theme.font}`;
    const key = `${bold} ${small} ${Math.floor(width)} ${text}`;
    context.font = font;
    let known = this.fitted.get(key);
    if (!known) {
      let shown = text.slice(0, 400);
      if (context.measureText(shown).width > Math.floor(width)) {
        const letters = Array.from(GRAPHEMES.segment(shown), ({ segment }) => segment);
        // Long names often differ only at the end, so the cut is made inside.
        const cut = (kept: number) => {
          const tail = kept > 16 ? Math.floor(kept / 3) : 0;
          const end = letters.slice(letters.length - tail).join("");
          return `${letters.slice(0, kept - tail).join("")}…${end}`;
        };
        let kept = Math.ceil((letters.length * width) / context.measureText(shown).width);
        while (kept > 0 && context.measureText(cut(kept)).width > Math.floor(width)) kept--;
        shown = kept > 0 ? cut(kept) : "";
      }
      known = [shown, context.measureText(shown).width];
      if (this.fitted.size > 20_000) this.fitted.clear();
      this.fitted.set(key, known);
    }
    return known;
  }

  /** The box that `text` would fill. */
  measure(text: string, x: number, y: number, style: TextStyle): Box {
    const [, width] = this.fit(text, style);
    const left = x - width * { left: 0, center: 0.5, right: 1 }[style.align ?? "left"];
    return { left, right: left + width, top: y - LINE / 2 + 1, bottom: y + LINE / 2 - 1 };
  }

  /** Writes one line with its middle at y, and returns its box. */
  text(text: string, x: number, y: number, style: TextStyle = {}): Box {
    const { context, theme } = this;
    const box = this.measure(text, x, y, style);
    const [shown] = this.fit(text, style);
    context.textBaseline = "middle";
    if (style.halo) {
      context.lineJoin = "round";
      context.lineWidth = 4;
      context.strokeStyle = theme.background;
      context.strokeText(shown, box.left, y + 0.5);
    }
    context.fillStyle = style.colour ?? theme.text;
    context.fillText(shown, box.left, y + 0.5);
    return box;
  }

  /** As `text`, but on two small lines where one would have to be shortened. */
  wrapped(text: string, x: number, y: number, style: TextStyle): void {
    const fits = (words: string) => this.fit(words, style)[0] === words;
    const breaks = Array.from(text.slice(0, 80).matchAll(/[ –-]/g), ({ index }) => index + 1);
    const at = fits(text) ? undefined : breaks.findLast((i) => fits(text.slice(0, i).trimEnd()));
    const lines = at ? [text.slice(0, at).trimEnd(), text.slice(at)] : [text];
    for (const [i, line] of lines.entries()) {
      this.text(line, x, y + (i - (lines.length - 1) / 2) * SMALL_LINE, style);
    }
  }

  rectangle(x: number, y: number, width: number, height: number, colour: string): void {
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, height);
  }

  /** Strokes what `trace` adds to the path. */
  stroke(colour: string, width: number, trace: (path: CanvasRenderingContext2D) => void): void {
    const { context } = this;
    context.beginPath();
    trace(context);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
  }

  line(x0: number, y0: number, x1: number, y1: number, colour: string, width = 1): void {
    this.stroke(colour, width, (path) => {
      path.moveTo(x0, y0);
      path.lineTo(x1, y1);
    });
  }

  /** A link of a diagram. Inside a cycle it joins two items of one layer, and bows to be seen. */
  link(x0: number, y0: number, x1: number, y1: number, colour: string, width: number): void {
    const bow = y0 === y1 ? 14 + Math.min(30, Math.abs(x1 - x0) * 0.15) : 0;
    this.stroke(colour, width, (path) => {
      path.moveTo(x0, y0);
      if (bow) path.quadraticCurveTo((x0 + x1) / 2, y0 - bow * (x1 > x0 ? 1 : 1.8), x1, y1);
      else path.lineTo(x1, y1);
    });
  }

  /** An S from left to right, level at both ends. */
  curve(x0: number, y0: number, x1: number, y1: number, colour: string, width: number): void {
    this.stroke(colour, width, (path) => {
      path.moveTo(x0, y0);
      path.bezierCurveTo((x0 + x1) / 2, y0, (x0 + x1) / 2, y1, x1, y1);
    });
  }

  /** A band along such an S, whose top edge runs from (x0, y0) to (x1, y1). */
  ribbon(x0: number, y0: number, x1: number, y1: number, height: number, colour: string): void {
    const { context } = this;
    const middle = (x0 + x1) / 2;
    context.beginPath();
    context.moveTo(x0, y0);
    context.bezierCurveTo(middle, y0, middle, y1, x1, y1);
    context.lineTo(x1, y1 + height);
    context.bezierCurveTo(middle, y1 + height, middle, y0 + height, x0, y0 + height);
    context.fillStyle = colour;
    context.fill();
  }

  dot(x: number, y: number, radius: number, colour: string): void {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = colour;
    context.fill();
  }

  /** Paints a diamond that looks as large as a dot of that radius. */
  diamond(x: number, y: number, radius: number, colour: string): void {
    const { context } = this;
    const reach = radius * 1.3;
    context.beginPath();
    context.moveTo(x - reach, y);
    context.lineTo(x, y - reach);
    context.lineTo(x + reach, y);
    context.lineTo(x, y + reach);
    context.fillStyle = colour;
    context.fill();
  }

  node(item: number, x: number, y: number, radius: number, colour = this.colour(item)): void {
    this[this.tone[item] === this.affected ? "diamond" : "dot"](x, y, radius, colour);
  }

  /** Draws within a box only. */
  clipped({ left, top, right, bottom }: Box, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    draw();
    context.restore();
  }

  /** Everything under the strip that names the sides. */
  get body(): Box {
    return { left: 0, top: HEAD, right: this.width, bottom: this.height };
  }

  /** Shows what `draw` draws, calling it only when `state` is new: hovering then costs little. */
  cached(state: string, draw: () => void): void {
    const { context, layer } = this;
    const { width, height } = context.canvas;
    const spare = layer.getContext("2d");
    if (spare && this.layerState !== `${width} ${height} ${state}`) {
      this.layerState = `${width} ${height} ${state}`;
      [layer.width, layer.height] = [width, height];
      spare.setTransform(context.getTransform());
      this.context = spare;
      draw();
      this.context = context;
    }
    context.drawImage(layer, 0, 0, this.width, this.height);
  }
}
