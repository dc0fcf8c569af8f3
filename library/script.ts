/** The classic script. It sets its global by hand, so that it works under any loader, and as a module too. */
import SPECTOR from './index.ts';

Object.assign(globalThis, { SPECTOR });
