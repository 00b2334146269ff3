// Values to pixels, and to words.

export type Span = [number, number];
export type Scale = ((value: number) => number) & { domain: Span; range: Span };

export function linear(domain: Span, range: Span): Scale {
  const slope = (range[1] - range[0]) / (domain[1] - domain[0]);
  const scale = (value: number) => range[0] + (value - domain[0]) * slope;
  return Object.assign(scale, { domain, range });
}

/** Round values within a span, which cut it into about so many parts. */
export function ticks([low, high]: Span, parts: number): number[] {
  const rough = (high - low) / Math.max(1, parts);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((k) => k * power * 1.4 >= rough) ?? 10);
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
}

/** A value in one of the d3 formats that the plots use: "d", ",", ",.4~f", "~%" and the like. */
export function formatted(value: string | number | null, form: string | null): string {
  if (form === null) return String(value);
  return Number(value)
    .toLocaleString("en-US", {
      style: form.endsWith("%") ? "percent" : "decimal",
      maximumFractionDigits: Number(form.match(/\.(\d)/)?.[1] ?? 6),
    })
    .replace(/^-(?=0%?$)/, "")
    .replace("-", "−");
}
