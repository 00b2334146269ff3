// Joins the view to anywidget's model, or to the stand-in of a saved page.
import { unpackAll } from "../shared/arrays";
import { h } from "../shared/dom";
import { connect } from "../shared/kernel";
import { follow, mountWith, type Render } from "../shared/model";
import { createRoot, watchTheme } from "../shared/theme";
import { Tooltip } from "../shared/tooltip";
import type { Data } from "./data";
import { Header } from "./header";
import { Review } from "./review";
import type { ReviewState } from "./review/data";
import reviewCss from "./review/style.css";
import css from "./style.css";
import { type Choices, neededHeight, View } from "./view";

interface State {
  _data: object;
  _review: ReviewState;
  _selected: number;
  view: Choices["view"];
  color_by: Choices["colorBy"];
  /** The class of the still picture that stands in for this widget where it cannot run. */
  _still?: string;
}

const render: Render<State> = ({ model, el }) => {
  const root = createRoot("side-by-side", css + reviewCss, model.get("_still"));
  const tooltip = new Tooltip(root);
  const kernel = connect(model);
  const review = new Review(root, kernel);
  const header = new Header(tooltip, review.toggle);
  const body = h("div", { class: "posim-body" }, review.element);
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
    if (shown !== model.get("_data")) {
      view?.destroy();
      shown = model.get("_data");
      const data = unpackAll<Data | Pick<Data, "words">>(shown);
      header.show(data.words, root.hasAttribute("data-reviewing"));
      view = "labels" in data ? new View(root, tooltip, data, choose) : undefined;
      if (view) body.prepend(view.element);
      else root.toggleAttribute("data-ready", true);
      if ("labels" in data) body.style.setProperty("--posim-needed", `${neededHeight(data)}px`);
    }
    view?.update({
      selected: model.get("_selected"),
      view: model.get("view"),
      colorBy: model.get("color_by"),
      depth,
    });
  };
  const updateReview = () => review.update(model.get("_review"), "labels" in model.get("_data"));
  update();
  updateReview();
  const stops = [
    follow(model, ["_data", "_review"], updateReview),
    () => kernel?.close(),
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
