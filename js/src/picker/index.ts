// Joins the view to anywidget's model, and draws the comparison's own widget inside it.
import { connect } from "../shared/kernel";
import { follow, type Model } from "../shared/model";
import { hideStill } from "../shared/still";
import { createRoot, watchTheme } from "../shared/theme";
import type { State } from "./state";
import css from "./style.css";
import { View } from "./view";

interface Traits {
  _state: State;
  /** A reference to the SideBySide, once there is one. */
  _view: string | null;
  /** The class of the line that stands in for this widget where it cannot run. */
  _still: string;
  _seen: number;
}

interface Host {
  getWidget(reference: string): Promise<{
    render(context: { el: HTMLElement; signal: AbortSignal }): Promise<void>;
  }>;
}

function render({ model, el, host }: { model: Model<Traits>; el: HTMLElement; host: Host }) {
  const kernel = connect(model);
  if (!kernel) return undefined;
  const root = createRoot("picker", css + hideStill(model.get("_still")));
  // A click between the controls must not leave the keys with the notebook.
  root.tabIndex = -1;
  // A file's name or cell may hold dollar signs, which MathJax would set as a formula.
  root.classList.add("tex2jax_ignore", "mathjax_ignore");
  const view = new View(root, kernel);
  el.append(root);

  let nested = new AbortController();
  const nest = async () => {
    // Until the next view is drawn its room is kept, or the menus below would jump.
    view.answer.style.minHeight = `${view.answer.offsetHeight}px`;
    nested.abort();
    nested = new AbortController();
    const { signal } = nested;
    const reference = model.get("_view");
    const widget = reference && (await host.getWidget(reference));
    if (widget && !signal.aborted) await widget.render({ el: view.answer, signal });
    if (!signal.aborted) view.answer.style.minHeight = "";
  };
  const show = () => {
    const state = model.get("_state");
    view.show(state);
    if (model.get("_seen") === state.both.edition) return;
    model.set("_seen", state.both.edition);
    model.save_changes();
  };
  show();
  nest();
  root.toggleAttribute("data-ready", true);
  const stops = [
    follow(model, ["_state"], show),
    follow(model, ["_view"], nest),
    watchTheme(root, () => {}),
  ];
  return () => {
    for (const stop of stops) stop();
    nested.abort();
    view.destroy();
    kernel.close();
    root.remove();
  };
}

export default { render };
