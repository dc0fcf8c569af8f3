import { h, render } from 'preact';
import { adoptStyles } from '../theme.ts';
import type { MenuControl, MenuOptions } from './control.ts';
import css from './menu.css?inline';
import { Menu } from './menu.tsx';

/** For a shell that renders `Menu` itself. */
export function adoptMenuStyles(root: Node): void {
  adoptStyles(root, css);
}

/** Shows the capture controls in `root`, and asks `control` for the page's status until it is unmounted. */
export function mountMenu(
  root: HTMLElement | ShadowRoot,
  control: MenuControl,
  options: MenuOptions = {},
): { unmount(): void } {
  adoptMenuStyles(root);
  render(h(Menu, { control, ...options }), root);
  return { unmount: () => render(null, root) };
}
