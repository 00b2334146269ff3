// Joins the view to anywidget's model, or to the stand-in of a saved page.
import { unpackAll } from "../shared/arrays";
import { h } from "../shared/dom";
import { follow, mountWith, type Render } from "../shared/model";
import { hideStill } from "../shared/still";
import { createRoot, watchTheme } from "../shared/theme";
import { Tooltip } from "../shared/tooltip";
import type { Data } from "./data";
import { Header } from "./header";
import css from "./style.css";
import { type Choices, neededHeight, View } from "./view";

interface State {
  _data: unknown;
  _selected: number;
  view: Choices["view"];
  color_by: Choices["colorBy"];
  /** The class of the still picture that stands in for this widget where it cannot run. */
  _still?: string;
}

const render: Render<State> = ({ model, el }) => {
  const root = createRoot("side-by-side", css + hideStill(model.get("_still")));
  const tooltip = new Tooltip(root);
  const header = new Header(tooltip);
  const body = h("div", { class: "posim-body" });
  root.append(header.element, body, header.notes);
  el.append(root);

  let depth = 0;
  const choose = ({ selected, view, colorBy, ...own }: Partial<Choices>) => {
    depth = own.depth ?? depth;
    if (selected !== undefined) model.set("_selected", selected);
    if (view) model.set("view", view);
    if (colorBy) model.set("color_by", colorBy);
    model.save_changes();
    update();
  };
  let view: View | undefined;
  let shown: unknown;
  const update = () => {
    if (!view || shown !== model.get("_data")) {
      view?.destroy();
      shown = model.get("_data");
      const data = unpackAll<Data>(shown);
      header.show(data.words);
      view = new View(root, tooltip, data, choose);
      body.style.setProperty("--posim-needed", `${neededHeight(data)}px`);
      body.prepend(view.element);
    }
    view.update({
      selected: model.get("_selected"),
      view: model.get("view"),
      colorBy: model.get("color_by"),
      depth,
    });
  };
  update();
  const stops = [
    follow(model, ["_data", "_selected", "view", "color_by"], update),
    watchTheme(root, (theme) => view?.restyle(theme)),
  ];
  return () => {
    for (const stop of stops) stop();
    view?.destroy();
    root.remove();
  };
};

export default { render };
export const mount = mountWith(render);
