import { h, render } from 'preact';
import { adoptStyles } from '../theme.ts';
import type { ViewerHandle, ViewerOptions } from './options.ts';

export type { ViewerHandle, ViewerOptions };

/** The viewer fills `root`, which must have a height. */
export function mountViewer(root: HTMLElement | ShadowRoot, options: ViewerOptions): ViewerHandle {
  const say = (text: string): void => render(h('div', { class: 'framelens' }, options.toolbar, text), root);
  adoptStyles(root);
  say('');
  return {
    show: say,
    showCapture: async (capture) => void say(`${capture.commands.length} commands`),
    openFiles: async (files) => say(files.map((file) => file.name).join()),
    showError: say,
    unmount: () => render(null, root),
  };
}
