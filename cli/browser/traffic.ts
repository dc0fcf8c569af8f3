import type { Page, Request } from 'playwright-core';

/** A page's requests, and what goes wrong in it. */
export class Traffic {
  /** The first few exceptions and failed requests: the likely causes when nothing draws. */
  readonly troubles = new Set<string>();
  /** Requests so far. */
  count = 0;
  private readonly open = new Set<Request>();
  private lastEnd = Date.now();
  private loaded = false;

  /** A fetch whose body is never read never ends. With `bodiesAreWatched`, the caller sees the reads, so it ends at its response. */
  constructor(page: Page, bodiesAreWatched = false) {
    const end = (request: Request): void => {
      if (this.open.delete(request)) this.lastEnd = Date.now();
    };
    page.on('request', (request) => {
      if (['eventsource', 'media'].includes(request.resourceType())) return;
      this.open.add(request);
      this.count++;
    });
    page.on('requestfinished', end);
    page.on('requestfailed', (request) => {
      end(request);
      this.addTrouble(`${request.url()} did not load: ${request.failure()?.errorText}`);
    });
    page.on('response', (response) => {
      const request = response.request();
      // No end is reported for an error's body that the page never reads, nor for a worker's script in a blob.
      if (response.status() >= 400 || request.url().startsWith('blob:')) end(request);
      if (bodiesAreWatched && request.resourceType() === 'fetch') end(request);
      if (response.status() >= 400) this.addTrouble(`${response.url()} did not load: status ${response.status()}`);
    });
    page.on('pageerror', (error) => this.addTrouble(`The page threw: ${error.message}`));
    page.on('load', () => (this.loaded = true));
  }

  /** Milliseconds since the last request ended. */
  get idleTime(): number {
    return this.open.size > 0 || !this.loaded ? 0 : Date.now() - this.lastEnd;
  }

  get openAddresses(): string[] {
    return [...this.open].map((request) => request.url().slice(0, 200));
  }

  private addTrouble(text: string): void {
    // The browser asks for the icon, and Framelens for source maps.
    if (this.troubles.size < 5 && !/(\/favicon\.ico|\.map) did not load/.test(text))
      this.troubles.add(text.slice(0, 300));
  }
}
