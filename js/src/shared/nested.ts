// Drawing one widget inside another.

/** What anywidget passes to `render` for that. */
export interface Host {
  getWidget(reference: string): Promise<{
    render(context: { el: HTMLElement; signal: AbortSignal }): Promise<void>;
  }>;
}

/** An element that shows one widget at a time. */
export class Nested {
  private shown = new AbortController();

  constructor(
    private readonly el: HTMLElement,
    private readonly host?: Host,
  ) {}

  /** Shows a widget, or none, in place of the last. Returns false if a later one overtook it. */
  async show(reference?: string | null): Promise<boolean> {
    this.close();
    this.shown = new AbortController();
    const { signal } = this.shown;
    const widget = reference && (await this.host?.getWidget(reference));
    if (widget && !signal.aborted) await widget.render({ el: this.el, signal });
    return !signal.aborted;
  }

  close(): void {
    this.shown.abort();
  }
}
