// What Python sends: see posim_nb/widgets/side_by_side/review/listing.py.
import type { Pair } from "../data";

/** An item's number in each order, and whether they are one. Null takes a decision back. */
export type Verdict = [number, number, boolean | null];

export interface Candidate {
  sides: Pair<{ number: number; label: string; about: string }>;
  why: string;
}

export interface Section {
  /** The first of `total`. */
  rows: Candidate[];
  total: number;
  /** Why there are none, if they could not be sought. */
  excuse?: string;
}

export type Listing = Record<"suggested" | "made" | "decided", Section>;

export interface ReviewState {
  /** It is another for other orders, whose items have other numbers. */
  token: string;
  names: Pair<string>;
  /** Whether there is anything to review. */
  offered: boolean;
  verdicts: Verdict[];
  /** Only in a saved page. A live view asks for it when the panel opens. */
  listing?: Listing;
}
