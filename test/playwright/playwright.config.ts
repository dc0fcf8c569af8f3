import { defineConfig } from '@playwright/test';
import { launchOptions } from '../support/browser.ts';

export default defineConfig({
  testMatch: '*.spec.*',
  workers: 1,
  timeout: 180_000,
  reporter: 'json',
  use: { launchOptions: launchOptions(), baseURL: process.env.SITE, viewport: { width: 300, height: 200 } },
});
