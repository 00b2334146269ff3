// The slider for the fraction, and the button that moves it by itself.
import { button, h } from "../shared/dom";
import type { Choices } from "./data";

/** Playing takes about this long from 0 to 1, or longer if the kernel does. */
const PLAY_MS = 14_000;
const STOPS = 100;

export class Slider {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly name = h("span");
  private readonly value = h("b");
  private readonly play = button("", () => (this.timer ? this.pause() : this.start()));
  private fraction = 0;
  private settled = true;
  private timer = 0;

  constructor(
    private readonly items: number,
    private readonly move: (fraction: number) => void,
  ) {
    this.input = h("input", { type: "range", min: 0, max: 1, step: 1 / STOPS });
    this.input.addEventListener("input", () => {
      this.pause();
      move(Number(this.input.value));
    });
    const label = h("label", {}, this.name, this.input);
    this.element = h(
      "div",
      { class: "posim-pg-main posim-pg-slider" },
      this.play,
      label,
      this.value,
    );
    this.pause();
  }

  show({ mode, fraction }: Choices, settled: boolean): void {
    [this.fraction, this.settled] = [fraction, settled];
    this.element.hidden = mode === "swap";
    if (mode === "swap") this.pause();
    const percent = `${Number((fraction * 100).toFixed(1))}%`;
    this.name.textContent = mode === "rewire" ? "Links rewired, g" : "Items shuffled, f";
    this.value.textContent = percent;
    this.input.value = String(fraction);
    this.input.setAttribute("aria-valuetext", percent);
  }

  pause(): void {
    clearInterval(this.timer);
    this.timer = 0;
    this.label("Play");
  }

  private start(): void {
    if (this.fraction >= 1) this.move(0);
    // In a small order most stops change nothing, so it goes about one item at a time.
    const stride = Math.max(1, Math.floor(STOPS / this.items));
    const step = () => {
      if (!this.settled) return;
      const stop = Math.min(STOPS, Math.round(this.fraction * STOPS) + stride);
      if (stop === STOPS) this.pause();
      this.move(stop / STOPS);
    };
    this.timer = setInterval(step, (PLAY_MS * stride) / STOPS);
    this.label("Pause");
  }

  private label(text: string): void {
    this.play.textContent = text;
    this.play.dataset.action = text;
  }
}
