import { h } from "./dom";

/** Hands a file to the browser's downloads. */
export function saveAs(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  // Nothing tells when the browser has taken the bytes.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
