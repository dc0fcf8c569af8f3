/** In the armed script's build, every import of a module that toolbox.ts imports leads here instead. */
import { toolsNow, toolsSoon } from './load-tools.ts';
import type { Tools } from './toolbox.ts';

export const attachFound: Tools['attachFound'] = (...args) => toolsNow().attachFound(...args);
export const commandsFor: Tools['commandsFor'] = (...args) => toolsNow().commandsFor(...args);
export const fromSpector: Tools['fromSpector'] = (...args) => toolsNow().fromSpector(...args);
export const replayedPictures: Tools['replayedPictures'] = (...args) => toolsNow().replayedPictures(...args);
export const spectorView: Tools['spectorView'] = (...args) => toolsNow().spectorView(...args);
export const withoutContents: Tools['withoutContents'] = (...args) => toolsNow().withoutContents(...args);
export const withoutUrls: Tools['withoutUrls'] = (...args) => toolsNow().withoutUrls(...args);

export const readCapture: Tools['readCapture'] = async (...args) => (await toolsSoon()).readCapture(...args);
export const resolveStacks: Tools['resolveStacks'] = async (...args) => (await toolsSoon()).resolveStacks(...args);
export const writeCapture: Tools['writeCapture'] = async (...args) => (await toolsSoon()).writeCapture(...args);
