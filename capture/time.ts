/** Our own clocks. `spector.pause()` and `slow()` change what `performance.now` and `Date` tell the page. */

// The page's clock is put on the object, so the prototype keeps the real one, even for code that loads later.
const inherited = (Object.getPrototypeOf(performance) as Partial<Performance>).now ?? performance.now;

export const realNow: () => number = inherited.bind(performance);

export const realDate: () => number = Date.now;
