// The stripes and names of a ranking that is set in bands.
import { shorten } from "../shared/shorten";
import { mix, type Theme } from "../shared/theme";
import type { Box } from "./callouts";
import type { Band } from "./data";
import { type Geometry, GUTTER } from "./geometry";

const SIZE = 11;

/** Paints the bands, names the tallest that fit, and returns the room that the names take. */
export function paintBands(
  context: CanvasRenderingContext2D,
  bands: Band[],
  { y, layers, pitch }: Geometry,
  frame: Box,
  theme: Theme,
): Box[] {
  const top = (band: Band) => y[layers[band.layer][0]] - pitch / 2;
  context.fillStyle = mix(theme.background, theme.text, 0.1);
  for (const band of bands.filter((_, k) => k % 2)) {
    context.fillRect(frame.left, top(band), frame.width, band.rows * pitch);
  }
  context.font = `${SIZE}px ${theme.font}`;
  context.textAlign = "right";
  context.textBaseline = "middle";
  context.fillStyle = theme.text;
  const named: number[] = [];
  for (const band of [...bands].sort((a, b) => b.rows - a.rows)) {
    const middle = top(band) + (band.rows * pitch) / 2;
    if (named.some((other) => Math.abs(middle - other) < SIZE - 1)) continue;
    named.push(middle);
    context.fillText(shorten(context, band.name, GUTTER - 4), GUTTER - 2, middle + 0.5);
  }
  return named.map((middle) => ({ left: 0, top: middle - SIZE / 2, width: GUTTER, height: SIZE }));
}
