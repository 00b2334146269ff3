// The sums of posim_nb/measures/information.py, for a saved page.
// An item has a items below it in one order, b in the other and c in both, out of n.
import type { Numbers } from "../shared/arrays";

const term = (k: number, n: number) => (k ? (k / n) * Math.abs(Math.log(k / n)) : 0);

/** The entropy of "is below x", for an x with so many items below it. */
export function entropy(below: number, n: number): number {
  return term(below, n) + term(n - below, n);
}

function information(a: number, b: number, c: number, n: number): number {
  // Grouped so that equal down sets share exactly their entropy, and an empty one exactly 0.
  const joint = term(c, n) + term(n - a - b + c, n) + (term(a - c, n) + term(b - c, n));
  return Math.max(entropy(a, n) + entropy(b, n) - joint, 0);
}

/** Each item's information and loss, and the scores that are their sums. */
export function totals(a: Numbers, b: Numbers, c: Numbers) {
  const n = a.length;
  const each = Float64Array.from(c, (both, x) => information(a[x], b[x], both, n));
  const entropies = each.map((_, x) => (entropy(a[x], n) + entropy(b[x], n)) / 2);
  const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
  const [shared, whole] = [sum(each), sum(entropies)];
  const signed = sum(each.map((own, x) => own * Math.sign(c[x] * n - a[x] * b[x])));
  return {
    information: each,
    loss: each.map((own, x) => Math.max(entropies[x] - own, 0) / (whole || 1)),
    signedNmi: whole ? signed / whole : null,
    /** NMI, AMI or EMI, by the chance level. It is null unless the entropy is above that. */
    adjusted: (chance: number) =>
      whole - chance > 1e-9 * whole ? Math.min((shared - chance) / (whole - chance), 1) : null,
  };
}
