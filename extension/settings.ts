import browser from 'webextension-polyfill';
import { readSettings, type SettingsStore } from '../ui/menu/settings.ts';

/** Local storage, not synced storage: nothing leaves the machine. */
export const settingsStore: SettingsStore = {
  load: async () => readSettings((await browser.storage.local.get('settings')).settings),
  save: (settings) => browser.storage.local.set({ settings }),
  onChange(listener) {
    const hear = ({ settings }: Record<string, browser.Storage.StorageChange>): void => {
      if (settings) listener(readSettings(settings.newValue));
    };
    browser.storage.local.onChanged.addListener(hear);
    return () => browser.storage.local.onChanged.removeListener(hear);
  },
};
