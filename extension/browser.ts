/** vite.config.ts builds once for each browser, with its name as the mode. */
export const isFirefox: boolean = import.meta.env.MODE === 'firefox';
