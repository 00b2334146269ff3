// Building the page. Strings become text nodes and never markup, so a name stays as typed.

export type Child = Node | string | null | undefined | false;
type Attributes = Record<string, string | number | boolean | undefined>;

/** An element. An attribute that is false or undefined is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === undefined) continue;
    element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/** Replaces what an element holds. */
export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

/** A button. One that shows only a symbol needs `label`, which is read out and shown on hover. */
export function button(text: string, action: () => void, label?: string): HTMLButtonElement {
  const element = h("button", { type: "button", "aria-label": label, title: label }, text);
  element.addEventListener("click", action);
  return element;
}

/** A labelled drop-down list of [value, text] options. */
export function choice<Value extends string>(
  label: string,
  options: [Value, string][],
  action: (value: Value) => void,
): { element: HTMLLabelElement; select: HTMLSelectElement } {
  const entries = options.map(([value, text]) => h("option", { value }, text));
  const select = h("select", { "aria-label": label }, ...entries);
  select.addEventListener("change", () => action(select.value as Value));
  return { element: h("label", { class: "posim-field" }, label, select), select };
}

/** One entry of a legend. `paint` is any CSS background. */
export function swatch(paint: string, text: string): HTMLElement {
  const mark = h("span", { class: "posim-swatch" });
  mark.style.background = paint;
  return h("span", { class: "posim-key" }, mark, text);
}

/**
 * Lets Ctrl+S save the notebook from inside a widget. JupyterLab ignores every shortcut from an
 * element that claims its keys, so this one is sent again from just outside.
 */
export function passOnSaving(root: HTMLElement): void {
  root.addEventListener("keydown", (event) => {
    const isSave = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s";
    if (!isSave || !root.closest(".lm-Widget")) return;
    event.preventDefault();
    event.stopPropagation();
    root.parentElement?.dispatchEvent(new KeyboardEvent("keydown", event));
  });
}
