// The decisions so far. One shows at once, and those made while the kernel works go together.
import type { Kernel } from "../../shared/kernel";
import type { Candidate, ReviewState, Verdict } from "./data";

export type Standing = "open" | "accepted" | "rejected" | "taken";

export class Verdicts {
  private known: Verdict[] = [];
  private sent: Verdict[] = [];
  private waiting: Verdict[] = [];
  private same = new Map<string, boolean | null>();
  private taken = [new Set<number>(), new Set<number>()];

  constructor(
    private readonly token: string,
    private readonly kernel: Kernel | undefined,
    private readonly changed: (error?: Error) => void,
  ) {}

  get busy(): boolean {
    return this.sent.length > 0;
  }

  get count(): number {
    return [...this.same.values()].filter((same) => same !== null).length;
  }

  /** Takes the decisions that the kernel holds. */
  take({ verdicts }: ReviewState): void {
    this.known = verdicts;
    this.settle();
  }

  /** How a pair stands. It is "taken" if one of its items was accepted for another. */
  of({ sides }: Candidate): Standing {
    const same = this.same.get(`${sides[0].number} ${sides[1].number}`) ?? null;
    if (same !== null) return same ? "accepted" : "rejected";
    return sides.some(({ number }, side) => this.taken[side].has(number)) ? "taken" : "open";
  }

  decide({ sides }: Candidate, same: boolean | null): void {
    this.waiting.push([sides[0].number, sides[1].number, same]);
    if (!this.busy) this.finished = this.send();
    this.settle();
  }

  /** Resolves once the kernel has every decision. */
  finished = Promise.resolve();

  private async send(): Promise<void> {
    while (this.kernel && this.waiting.length) {
      [this.sent, this.waiting] = [this.waiting, []];
      let failure: Error | undefined;
      try {
        const request = { ask: "decide", token: this.token, verdicts: this.sent };
        this.known = await this.kernel.ask<Verdict[]>(request);
      } catch (error) {
        failure = error as Error;
      }
      this.sent = [];
      this.settle(failure);
    }
  }

  private settle(error?: Error): void {
    const all = [...this.known, ...this.sent, ...this.waiting];
    this.same = new Map(all.map(([a, b, same]) => [`${a} ${b}`, same]));
    const accepted = all.filter(([a, b]) => a >= 0 && b >= 0 && this.same.get(`${a} ${b}`));
    this.taken = [new Set(accepted.map(([a]) => a)), new Set(accepted.map(([, b]) => b))];
    this.changed(error);
  }
}
