// Asking the kernel for more of the chart's runs, a moment's work at a time.
import type { Kernel } from "../shared/kernel";

/** After the user's last choice, the kernel is left free for the next one for so long. */
const REST_MS = 120;

/**
 * One request is out at a time, and none while the user is at the controls or the widget is out
 * of sight. So the slider waits for one moment's work at most, and the kernel needs no thread.
 */
export class Runs {
  private readonly observer: IntersectionObserver;
  private wanted = false;
  private seen = false;
  private asking = false;
  private resting = 0;

  constructor(
    private readonly kernel: Kernel,
    root: HTMLElement,
    private readonly failed: (error: Error) => void,
  ) {
    this.observer = new IntersectionObserver((entries) => {
      this.seen = Boolean(entries.at(-1)?.isIntersecting);
      void this.ask();
    });
    this.observer.observe(root);
  }

  want(wanted: boolean): void {
    this.wanted = wanted;
    void this.ask();
  }

  rest(): void {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      this.resting = 0;
      void this.ask();
    }, REST_MS);
  }

  destroy(): void {
    this.wanted = false;
    this.observer.disconnect();
    this.kernel.close();
  }

  private async ask(): Promise<void> {
    if (this.asking) return;
    this.asking = true;
    try {
      while (this.wanted && this.seen && !this.resting) await this.kernel.ask({ ask: "runs" });
    } catch (error) {
      this.failed(error as Error);
    }
    this.asking = false;
  }
}
