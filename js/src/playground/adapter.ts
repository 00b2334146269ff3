// Joins the view to a model: anywidget's, or the stand-in of a saved page.
import { unpackAll } from "../shared/arrays";
import { connect } from "../shared/kernel";
import { follow, type Render } from "../shared/model";
import { showStopped } from "../shared/stopped";
import { createRoot, readTheme, watchTheme } from "../shared/theme";
import { Tooltip } from "../shared/tooltip";
import type { Host } from "./controls";
import type { Chart, Choices, Choose, Frame, Stage } from "./data";
import { fullScreenButton } from "./full-screen";
import panels from "./panels.css";
import { Runs } from "./runs";
import css from "./style.css";
import { View } from "./view";

export interface State extends Choices {
  _data: unknown;
  _frame: { serial: number };
  _chart: Chart | null;
  _error: string;
  _still?: string;
}

const CHOICES = [
  "mode",
  "scheme",
  "fraction",
  "seed",
  "swaps",
  "selected",
  "color_by",
  "_levels",
  "_measure",
] as const;

export function renderer(host: Host): Render<State> {
  return ({ model, el }) => {
    const root = createRoot("playground", css + panels, model.get("_still"));
    const tooltip = new Tooltip(root);
    el.append(root);

    const fullScreen = fullScreenButton(root);
    const kernel = connect(model);
    kernel?.onStop(() => showStopped(root));
    // A kernel sends arrays packed, and a saved page makes them ready for use.
    const read = <Data>(sent: unknown) => (kernel ? unpackAll<Data>(sent) : (sent as Data));
    let failure = "";
    const runs =
      kernel &&
      new Runs(kernel, root, ({ message }) => {
        failure = message;
        update();
      });
    const choose: Choose = (choices) => {
      failure = "";
      runs?.rest();
      for (const key of CHOICES) if (choices[key] !== undefined) model.set(key, choices[key]);
      model.save_changes();
    };
    let theme = readTheme(root);
    let view: View | undefined;
    let data: unknown;
    let frame: Frame | undefined;
    const update = () => {
      if (!view || data !== model.get("_data")) {
        // What chose the size goes with the old view, so the new list of sizes takes the focus.
        const focused = root.querySelector(":focus");
        view?.destroy();
        data = model.get("_data");
        view = new View(read<Stage>(data), host, tooltip, choose, fullScreen);
        root.append(view.element);
        const sizes = root.querySelector<HTMLElement>('[aria-label="Items"]');
        if (focused) queueMicrotask(() => sizes?.focus({ preventScroll: true }));
      }
      // A reply that is overtaken on its way never replaces a newer one.
      if (!frame || model.get("_frame").serial > frame.serial) {
        frame = read<Frame>(model.get("_frame"));
      }
      const choices = Object.fromEntries(
        CHOICES.map((key) => [key, model.get(key)]),
      ) as unknown as Choices;
      if (choices.selected >= frame.both.length) choices.selected = -1;
      const chart = model.get("_chart");
      view.show({ choices, frame, theme, chart, error: model.get("_error") || failure });
      runs?.want(!chart?.done && !failure);
    };
    update();
    const ready = requestAnimationFrame(() => root.toggleAttribute("data-ready", true));
    const stops = [
      follow(model, [...CHOICES, "_data", "_frame", "_chart", "_error"], update),
      watchTheme(root, (now) => {
        theme = now;
        update();
      }),
    ];
    return () => {
      cancelAnimationFrame(ready);
      for (const stop of stops) stop();
      runs?.destroy();
      view?.destroy();
      root.remove();
    };
  };
}
