/** The toolbar button. Grey, its third look, is the manifest's default, to which the browser returns on each new page. */
import browser from 'webextension-polyfill';
import { pages } from '../files.ts';

const looks = {
  webGl: { colour: 'red', title: 'Framelens: this page uses WebGL. Click to reload it armed.', popup: '' },
  armed: { colour: 'green', title: 'Framelens: armed. Click to capture.', popup: `/${pages.popup}` },
  unseen: { colour: 'grey', title: browser.runtime.getManifest().action?.default_title ?? '', popup: '' },
  forbidden: { colour: 'grey', title: 'Framelens: the browser keeps extensions out of this page.', popup: '' },
};

export async function showButton(tabId: number, look: keyof typeof looks): Promise<void> {
  const { colour, title, popup } = looks[look];
  // These fail only where the tab has closed meanwhile.
  await Promise.allSettled([
    browser.action.setPopup({ tabId, popup }),
    browser.action.setIcon({ tabId, path: { 16: `/icons/${colour}-16.png`, 32: `/icons/${colour}-32.png` } }),
    browser.action.setTitle({ tabId, title }),
  ]);
}
