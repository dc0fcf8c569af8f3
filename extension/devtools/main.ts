import browser from 'webextension-polyfill';
import { pages } from '../files.ts';

void browser.devtools.panels.create('Framelens', '/icons/green-32.png', `/${pages.panel}`);
