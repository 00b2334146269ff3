// The Picker on screen: the answer, what can be done with it, and then the two files.
import { button, fill, h } from "../shared/dom";
import type { Kernel, Request } from "../shared/kernel";
import { showStopped } from "../shared/stopped";
import { Actions } from "./actions";
import { Card } from "./card";
import { type Choose, said } from "./controls";
import { olderFirst, takeDrops } from "./drops";
import { KeptDecisions } from "./kept";
import type { Progress, SideName, State } from "./state";
import { CERTAIN, likeness, upload } from "./upload";

const SIDES: SideName[] = ["a", "b"];
const WELCOME = "Drop two rankings or hierarchies here, or more, just as you downloaded them.";
const STOP = "To stop it, interrupt the kernel.";
const PATIENCE = 4000;

const megabytes = (bytes: number) => (bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0);

export class View {
  /** Where the comparison's own widget is drawn. */
  readonly answer = h("div", { class: "posim-answer" });
  private readonly lead = h("div", { class: "posim-lead", role: "status" });
  private readonly aside = h("p", { class: "posim-muted" }, "To compare just two files:");
  private readonly cards: Record<SideName, Card>;
  private readonly actions: Actions;
  private readonly kept: KeptDecisions;
  private readonly swap: HTMLButtonElement;
  /** The latest thing asked of each side, while it is under way. */
  private readonly work: Partial<Record<SideName, AbortController>> = {};
  private waiting = 0;
  private state!: State;

  constructor(
    private readonly root: HTMLElement,
    private readonly kernel: Kernel,
  ) {
    this.cards = { a: this.card("a", "First file"), b: this.card("b", "Second file") };
    this.actions = new Actions(kernel, this.chooseForBoth);
    this.swap = button("⇄", () => this.askForBoth({ ask: "swap" }), "Swap the two files");
    const { a, b } = this.cards;
    const files = h("div", { class: "posim-files" }, a.element, this.swap, b.element);
    this.kept = new KeptDecisions(
      (request) => this.askForBoth(request),
      (chosen) => this.sendCrosswalks(chosen),
    );
    root.append(this.lead, this.answer, this.actions.element, this.aside, files, this.kept.element);
    kernel.onStop(() => {
      showStopped(root, this.state.both.kept.csv);
      for (const part of [this.lead, this.actions.element, files, this.kept.element])
        part.inert = true;
    });
    takeDrops(root, (dropped) => this.take(this.vacancy, dropped));
    // Files may have been saved into the folder since it was listed.
    files.addEventListener("pointerenter", () => kernel.ask({ ask: "look" }).catch(() => {}));
  }

  show(state: State): void {
    this.state = state;
    for (const side of SIDES) this.cards[side].show(state[side], state.nearby);
    this.actions.show(state.both);
    this.kept.show(state.both.kept);
    this.aside.hidden = !state.both.isSeveral;
    this.answer.hidden = !state.both.viewed;
    this.showLead();
    this.showWaiting();
  }

  /** The state that follows the work puts the first line back. */
  showProgress(progress: Progress | null): void {
    if (!progress) return;
    const [work, done, total] = progress;
    const bar = h("progress", {
      "aria-label": work,
      ...(total ? { value: done, max: total } : {}),
    });
    fill(this.lead, h("p", { class: "posim-welcome" }, `${work}… `, bar, ` ${STOP}`));
  }

  destroy(): void {
    for (const side of SIDES) this.work[side]?.abort();
  }

  /** The side that takes a file which is dropped on neither. */
  private get vacancy(): SideName {
    return this.state.a.status === "empty" && !this.work.a ? "a" : "b";
  }

  private card(side: SideName, title: string): Card {
    const ask = (text: string, request: Request, stay = false) =>
      this.run(side, stay, () => {
        this.cards[side].busy(text);
        return this.kernel.ask({ ...request, side });
      });
    return new Card(title, {
      take: (files) => this.take(side, files),
      open: (name) => ask(`Reading ${name}…`, { ask: "nearby", name }),
      compareAll: () => ask(`Comparing every pair… ${STOP}`, { ask: "several" }),
      choose: ({ change, whole }, stay) => ask("Reading…", { ask: "choose", change, whole }, stay),
    });
  }

  private async take(side: SideName, dropped: File[]): Promise<void> {
    const crosswalks: File[] = [];
    // The kernel knows a crosswalk on either side, but by then the other files have been placed.
    const isBlank = SIDES.every((each) => this.state[each].status === "empty");
    if (dropped.length > (isBlank ? 2 : 1)) {
      const sorting = this.crosswalksAmong(dropped).then((found) => crosswalks.push(...found));
      const failure = await this.wait(sorting);
      if (failure) return this.showLead(failure);
    }
    const files = dropped.filter((file) => !crosswalks.includes(file));
    if (files.length > 2) {
      this.showLead(await this.wait(this.sendSeveral(files.sort(olderFirst))));
    } else if (files.length === 2) {
      files.sort(olderFirst);
      await Promise.all(SIDES.map((each, at) => this.send(each, files[at])));
    } else if (files.length) {
      await this.send(side, files[0]);
    }
    await this.sendCrosswalks(crosswalks);
  }

  /** Those with a crosswalk's headings; or, of three files, the only one that could be one. */
  private async crosswalksAmong(files: File[]): Promise<File[]> {
    const scores = await Promise.all(files.map((file) => likeness(this.kernel, file)));
    const certain = files.filter((_, at) => scores[at] === CERTAIN);
    const possible = files.filter((_, at) => scores[at] > 0);
    return files.length === 3 && possible.length === 1 ? possible : certain;
  }

  private async sendSeveral(files: File[]): Promise<void> {
    const { signal } = new AbortController();
    const say = (text: string) => fill(this.lead, h("p", { class: "posim-welcome" }, text));
    await this.kernel.ask({ ask: "gather" });
    for (const [at, file] of files.entries()) {
      say(`Sending ${file.name}, file ${at + 1} of ${files.length}…`);
      await upload(this.kernel, "several", file, signal, () => {});
    }
    say(`Comparing ${files.length} files… ${STOP}`);
    await this.kernel.ask({ ask: "several" });
  }

  private async sendCrosswalks(files: File[]): Promise<void> {
    const { signal } = new AbortController();
    for (const file of files)
      this.showLead(await this.wait(upload(this.kernel, "crosswalk", file, signal, () => {})));
  }

  private send(side: SideName, file: File): Promise<void> {
    const card = this.cards[side];
    return this.run(side, false, (signal) => {
      card.retire();
      card.busy(`Sending ${file.name}…`);
      const hint = `${file.name} is waiting for the kernel, which is busy or has stopped.`;
      const slow = setTimeout(() => signal.aborted || card.busy(hint), PATIENCE);
      const progress = (sent: number) => {
        clearTimeout(slow);
        const share = `${megabytes(sent)} of ${megabytes(file.size)} MB`;
        if (sent === file.size) card.busy(`Reading ${file.name}…`);
        else card.busy(`Sending ${file.name}: ${share}`, sent / file.size);
      };
      return upload(this.kernel, side, file, signal, progress).finally(() => clearTimeout(slow));
    });
  }

  /** Does some work for a side, in place of any that it had. `stay` keeps the user's place. */
  private async run(
    side: SideName,
    stay: boolean,
    task: (signal: AbortSignal) => Promise<unknown>,
  ) {
    this.work[side]?.abort();
    const own = new AbortController();
    this.work[side] = own;
    const failure = await this.wait(task(own.signal));
    if (own.signal.aborted) return;
    delete this.work[side];
    this.cards[side].settle(failure);
    if (this.waiting) return;
    const isAnswered = !stay && !failure && this.state.both.viewed;
    if (isAnswered) reveal(this.root);
    else this.cards[side].element.scrollIntoView({ block: "nearest" });
  }

  private readonly chooseForBoth: Choose = ({ change, whole }) =>
    this.askForBoth({ ask: "choose", side: "both", change, whole });

  private async askForBoth(request: Request): Promise<void> {
    this.showLead(await this.wait(this.kernel.ask(request)));
  }

  /** Marks the answer as out of date until the work ends. Gives the reason if it fails. */
  private async wait(work: Promise<unknown>): Promise<string | undefined> {
    this.waiting++;
    this.showWaiting();
    try {
      await work;
      return undefined;
    } catch (error) {
      return (error as Error).message;
    } finally {
      this.waiting--;
      this.showWaiting();
    }
  }

  private showWaiting(): void {
    this.root.toggleAttribute("data-waiting", this.waiting > 0);
    this.swap.disabled = this.waiting > 0;
    this.swap.style.visibility = SIDES.some((side) => this.state[side].name) ? "" : "hidden";
  }

  /** The first line: a failure, or what is still needed. With an answer there is none. */
  private showLead(failure?: string): void {
    const problem = failure ? [failure] : this.state.both.problem;
    const needed = !problem && !this.state.both.viewed && this.needed;
    fill(
      this.lead,
      problem && said(problem, "problem", this.chooseForBoth),
      needed && h("p", { class: "posim-welcome" }, needed),
      this.state.both.isSeveral &&
        SIDES.every((side) => this.state[side].status === "read") &&
        button("Back to the two files", () => this.askForBoth({ ask: "two" })),
    );
  }

  private get needed(): string {
    const sides = SIDES.map((side) => this.state[side]);
    const unclear = sides.find(({ status }) => status === "unclear");
    const failed = sides.find(({ status }) => status === "failed");
    if (failed) return `${failed.name} could not be read.`;
    if (unclear) return `Say how to read ${unclear.name}.`;
    return sides.some(({ status }) => status === "read") ? "Now drop the other file." : WELCOME;
  }
}

/** Brings the top of an element into sight, unless it is there. */
function reveal(element: HTMLElement): void {
  const watcher = new IntersectionObserver(([{ boundingClientRect, intersectionRect }]) => {
    watcher.disconnect();
    const isCut = intersectionRect.top > boundingClientRect.top + 1;
    if (isCut || !intersectionRect.height) element.scrollIntoView({ block: "start" });
  });
  watcher.observe(element);
}
