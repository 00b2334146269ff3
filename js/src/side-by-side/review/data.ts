// What Python sends: see posim_nb/widgets/side_by_side/review.py.
import type { Pair } from "../data";

/** An item's number in each order, and whether they are one. Null takes a decision back.
 * A name that its order lacks has a negative number. */
export type Verdict = [number, number, boolean | null];

export interface Candidate {
  sides: Pair<{ number: number; label: string; about: string }>;
  why: string;
}

export interface Section {
  rows: Candidate[];
  /** How many the section has, whatever was searched for. */
  total: number;
  /** Whether there were more rows to send. */
  cut: boolean;
  /** Why there are none, if they could not be sought. */
  refusal?: string;
}

export type SectionName = "suggested" | "made" | "same" | "decided";
/** A saved page leaves out the pairs of the same name. */
export type Listing = Partial<Record<SectionName, Section>>;

export interface ReviewState {
  /** It is another for other orders, whose items have other numbers. */
  token: string;
  names: Pair<string>;
  /** Whether there is more to review than pairs of the same name. */
  offered: boolean;
  verdicts: Verdict[];
  /** The same decisions as a crosswalk. */
  csv: string;
  /** Only in a saved page. A live view asks for it when the panel opens. */
  listing?: Listing;
}
