// What the colours mean: on the page, and under a saved picture.
import { h, swatch } from "../shared/dom";
import { saveAs } from "../shared/download";
import type { ColorBy, Data } from "./data";
import type { Pen } from "./pen";

export interface Key {
  colours: string[];
  text: string;
  diamond?: boolean;
  /** Shown only while an item is hovered or selected. */
  focus?: boolean;
}

export function keys(data: Data, pen: Pen, colorBy: ColorBy, dashes: boolean): Key[] {
  const tones = data.colourings[colorBy].legend.map(({ tones, ...key }) => ({
    colours: tones.map((tone) => pen.tones[tone]),
    ...key,
  }));
  return [
    ...tones,
    ...(dashes ? [{ colours: [], text: "╌╌ link on this side only" }] : []),
    { colours: [pen.theme.text], text: "above the marked item", focus: true },
    { colours: [pen.wash(0.25)], text: "below it", focus: true },
  ];
}

export function keyElement({ colours, text, diamond, focus }: Key): HTMLElement {
  if (!colours.length) return h("span", {}, text);
  const key = swatch(`linear-gradient(90deg, ${[colours[0], ...colours].join()})`, text);
  (key.firstChild as HTMLElement).style.width = `${11 * Math.min(2, colours.length)}px`;
  key.classList.toggle("posim-diamond", Boolean(diamond));
  key.classList.toggle("posim-on-focus", Boolean(focus));
  return key;
}

/** Downloads the canvas as it is now, with the scores above it and the legend below. */
export function download(source: HTMLCanvasElement, data: Data, pen: Pen, legend: Key[]): void {
  const ratio = source.width / pen.width;
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d");
  if (!context) return;
  let [x, y] = [8, pen.height + 58];
  const placed = legend.map((key) => {
    const width = pen.fit(key.text, { small: true })[1] + 6 * key.colours.length + 22;
    if (x + width > pen.width) [x, y] = [8, y + 18];
    x += width;
    return { ...key, x: x - width, y };
  });
  [canvas.width, canvas.height] = [source.width, (y + 14) * ratio];
  context.scale(ratio, ratio);
  pen.context = context;
  pen.rectangle(0, 0, pen.width, y + 14, pen.theme.background);
  const scores = data.words.scores.map(({ name, text }) => `${name} ${text}`);
  pen.text(scores.join(" · "), 6, 16, { width: pen.width - 12 });
  pen.text(data.words.coverage, 6, 33, { small: true, width: pen.width - 12 });
  context.drawImage(source, 0, 44, pen.width, pen.height);
  for (const { colours, text, diamond, x, y } of placed) {
    if (diamond) pen.diamond(x + 5, y, 4.5, colours[0]);
    else
      for (const [i, colour] of colours.entries()) pen.rectangle(x + 6 * i, y - 5, 10, 10, colour);
    pen.text(text, x + 6 * colours.length + 8, y, { small: true });
  }
  canvas.toBlob((png) => png && saveAs("side-by-side.png", png));
}
