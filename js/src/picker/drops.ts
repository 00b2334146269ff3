/** Makes an element take dropped files, and marks it with `data-over` while they are above it. */
export function takeDrops(element: HTMLElement, take: (files: File[]) => void): void {
  const claim = (event: DragEvent, over: boolean) => {
    if (!event.dataTransfer?.types.includes("Files")) return false;
    event.preventDefault();
    event.stopPropagation();
    element.toggleAttribute("data-over", over);
    return true;
  };
  element.addEventListener("dragover", (event) => claim(event, true));
  element.addEventListener("dragleave", (event) => claim(event, false));
  element.addEventListener("drop", (event) => {
    if (claim(event, false)) take([...(event.dataTransfer?.files ?? [])]);
  });
}

/** Sorts editions by their numbers and other files by age, as a browser keeps no order. */
export function olderFirst(x: File, y: File): number {
  const [a, b] = [x, y].map(({ name }) => name.replace(/\.\w+$/, "").replace(/\d+/g, ""));
  const byNumber = a === b ? x.name.localeCompare(y.name, "en", { numeric: true }) : 0;
  return byNumber || x.lastModified - y.lastModified;
}
