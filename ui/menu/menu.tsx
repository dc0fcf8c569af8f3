import type { JSX } from 'preact';
import type { MenuControl, MenuOptions } from './control.ts';

export function Menu({ control }: MenuOptions & { control: MenuControl }): JSX.Element {
  return <button onClick={() => control.capture({})}>Capture</button>;
}
