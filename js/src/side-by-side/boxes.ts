// Rectangles on the canvas.

/** The height of the strip that names the two sides. */
export const HEAD = 28;

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function holds(box: Box, x: number, y: number): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}
