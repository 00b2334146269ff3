// Numbers as Python's side of the package writes them, whatever the browser's locale.

const WHOLE = new Intl.NumberFormat("en-US");

export function whole(value: number): string {
  return WHOLE.format(value);
}

/** A number with its noun: "1 item", "1,200 items". */
export function count(value: number, noun: string): string {
  return `${whole(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** A score to three places. Python sends null where JSON has no NaN. */
export function decimal(value: number | null, places = 3): string {
  if (value === null || Number.isNaN(value)) return "undefined";
  return value.toFixed(places).replace(/^-(?=[0.]+$)/, "");
}
