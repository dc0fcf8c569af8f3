/** The look that the viewer and the capture menu share. Put class `framelens` on the outermost element. */
import css from './theme.css?inline';

/** The colour variables and plain controls. `data-theme` on or above that element forces light or dark. */
export const themeCss: string = css;

const adopted = new WeakMap<Document | ShadowRoot, Set<string>>();

/** Adds styles once to the document or shadow root that holds `root`. No Content Security Policy forbids this way. */
export function adoptStyles(root: Node, ...styles: string[]): void {
  const top = root.getRootNode();
  const owner = ('adoptedStyleSheets' in top ? top : root.ownerDocument) as Document | ShadowRoot;
  // A constructed sheet works only in the document of the window that made it.
  const { CSSStyleSheet } = (owner.ownerDocument ?? owner).defaultView ?? window;
  const known = adopted.get(owner) ?? new Set();
  adopted.set(owner, known);
  for (const text of [themeCss, ...styles]) {
    if (known.has(text)) continue;
    known.add(text);
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(text);
    owner.adoptedStyleSheets = [...owner.adoptedStyleSheets, sheet];
  }
}
