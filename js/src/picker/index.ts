// Joins the view to anywidget's model, and draws the comparison's own widget inside it.
import { connect } from "../shared/kernel";
import { follow, type Model } from "../shared/model";
import { type Host, Nested } from "../shared/nested";
import { createRoot, watchTheme } from "../shared/theme";
import type { Progress, State } from "./state";
import css from "./style.css";
import { View } from "./view";

interface Traits {
  _state: State;
  /** A reference to the SideBySide, once there is one. */
  _view: string | null;
  /** The class of the line that stands in for this widget where it cannot run. */
  _still: string;
  _progress: Progress | null;
  _seen: number;
}

function render({ model, el, host }: { model: Model<Traits>; el: HTMLElement; host: Host }) {
  const kernel = connect(model);
  if (!kernel) return undefined;
  const root = createRoot("picker", css, model.get("_still"));
  // A click between the controls must not leave the keys with the notebook.
  root.tabIndex = -1;
  const view = new View(root, kernel);
  el.append(root);

  const nested = new Nested(view.answer, host);
  const nest = async () => {
    // Until the next view is drawn its room is kept, or the menus below would jump.
    view.answer.style.minHeight = `${view.answer.offsetHeight}px`;
    if (await nested.show(model.get("_view"))) view.answer.style.minHeight = "";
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
    follow(model, ["_progress"], () => view.showProgress(model.get("_progress"))),
    watchTheme(root, () => {}),
  ];
  return () => {
    for (const stop of stops) stop();
    nested.close();
    view.destroy();
    kernel.close();
    root.remove();
  };
}

export default { render };
