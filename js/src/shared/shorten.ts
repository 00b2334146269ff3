const GRAPHEMES = new Intl.Segmenter();

/** The text as it fits a width in the context's font, or "" if not even a letter does. */
export function shorten(context: CanvasRenderingContext2D, text: string, width: number): string {
  const full = context.measureText(text).width;
  if (full <= width) return text;
  const letters = Array.from(GRAPHEMES.segment(text), ({ segment }) => segment);
  // Long names often differ only at the end, so the cut is made inside.
  const cut = (kept: number) => {
    const tail = kept > 16 ? Math.floor(kept / 3) : 0;
    return `${letters.slice(0, kept - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
  };
  let kept = Math.ceil((letters.length * width) / full);
  while (kept > 0 && context.measureText(cut(kept)).width > width) kept--;
  return kept > 0 ? cut(kept) : "";
}
