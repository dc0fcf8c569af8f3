// The DevTools panel: the viewer, with the inspected tab's capture controls in its top bar.
import browser from 'webextension-polyfill';
import { adoptMenuStyles } from '../../ui/menu/mount.ts';
import { dispatch, type Handlers, type ToPanel } from '../messages.ts';
import { listen } from '../send.ts';
import { mountExtensionViewer } from '../shell/viewer.ts';
import { PanelControls } from './controls.tsx';

const { tabId } = browser.devtools.inspectedWindow;

// DevTools has a theme of its own, which need not be the system's.
document.documentElement.dataset.theme = browser.devtools.panels.themeName === 'dark' ? 'dark' : 'light';
adoptMenuStyles(document.body);

const viewer = mountExtensionViewer({
  useAddress: false,
  toolbar: <PanelControls tabId={tabId} onError={(message) => viewer.showError(message)} />,
});

const handlers: Handlers<ToPanel> = {
  showInPanel(_tabId, captureId) {
    viewer.show(captureId);
    return true;
  },
};
listen((call) => (call.args[0] === tabId ? dispatch(handlers, call) : undefined));
