import { render } from 'preact';
import browser from 'webextension-polyfill';
import { adoptMenuStyles } from '../../ui/menu/mount.ts';
import { Popup } from './popup.tsx';

const [[tab], commands] = await Promise.all([
  browser.tabs.query({ active: true, currentWindow: true }),
  browser.commands.getAll(),
]);
const shortcut = commands.find(({ name }) => name === 'capture')?.shortcut;

adoptMenuStyles(document.body);
render(<Popup tabId={tab.id!} shortcut={shortcut} />, document.getElementById('root')!);
