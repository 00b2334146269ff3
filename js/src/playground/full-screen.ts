import { button } from "../shared/dom";

/** Gives the widget the whole screen, and takes it back. It is hidden where the host forbids that. */
export function fullScreenButton(root: HTMLElement): HTMLButtonElement {
  const element = button("Full screen", () => {
    if (root.matches(":fullscreen")) return void document.exitFullscreen();
    // The notebook would close the gap that the widget leaves, and lose its place.
    root.parentElement?.style.setProperty("min-height", `${root.offsetHeight}px`);
    void root.requestFullscreen();
  });
  root.addEventListener("fullscreenchange", () => {
    const full = root.matches(":fullscreen");
    element.textContent = full ? "Leave full screen" : "Full screen";
    if (!full) root.parentElement?.style.removeProperty("min-height");
  });
  element.hidden = !document.fullscreenEnabled;
  return element;
}
