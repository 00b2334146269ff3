/** CSS that hides the picture which posim_nb/widgets/pictured.py left, given its class. */
export function hideStill(still?: string): string {
  if (!still) return "";
  return `.${still}, .jp-OutputArea-child:has(.${still}) { display: none !important }`;
}
