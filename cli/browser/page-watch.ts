import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Page, Request } from 'playwright-core';
import type { CanvasReport, FrameReport } from '../in-browser/agent.ts';

export interface FoundCanvas extends CanvasReport {
  frame: Frame;
}

export const pollInterval = 50;

/** Keeps the latest word from every frame of a page, and notices when the page has nothing more to do. */
export class PageWatch {
  /** The first few exceptions and failed requests: the likely causes when nothing draws. */
  readonly troubles = new Set<string>();
  private readonly reports = new Map<Frame, FrameReport>();
  private readonly requests = new Set<Request>();
  private readonly selector?: string;
  private lastRequest = Date.now();
  private lastActivity = Date.now();
  private lastHeard = 0;
  private loaded = false;
  /** Once a canvas is chosen, only its draws show that the page is still at work. */
  chosen?: FoundCanvas;
  crashed = false;

  constructor(page: Page, selector?: string) {
    this.selector = selector;
    const settle = (request: Request): void => {
      if (this.requests.delete(request)) this.lastRequest = Date.now();
    };
    page.on('request', (request) => {
      if (!['eventsource', 'media'].includes(request.resourceType())) this.requests.add(request);
    });
    page.on('requestfinished', settle);
    page.on('requestfailed', (request) => {
      settle(request);
      this.addTrouble(`${request.url()} did not load: ${request.failure()?.errorText}`);
    });
    page.on('response', (response) => {
      if (response.status() >= 400) this.addTrouble(`${response.url()} did not load: status ${response.status()}`);
    });
    page.on('pageerror', (error) => this.addTrouble(`The page threw: ${error.message}`));
    page.on('load', () => (this.loaded = true));
    page.on('crash', () => (this.crashed = true));
    page.on('close', () => (this.crashed = true));
    page.on('frameattached', (frame) => void this.follow(frame));
    void this.follow(page.mainFrame());
  }

  /** The canvases that the selector matches, or all. */
  get canvases(): FoundCanvas[] {
    return this.allCanvases.filter(({ selected }) => selected);
  }

  get allCanvases(): FoundCanvas[] {
    return [...this.reports].flatMap(([frame, { canvases }]) => canvases.map((canvas) => ({ ...canvas, frame })));
  }

  get notices(): string[] {
    return [...new Set([...this.reports.values()].flatMap(({ notices }) => notices))];
  }

  reportOf(frame: Frame): FrameReport | undefined {
    return this.reports.get(frame);
  }

  /** Milliseconds since the last request ended. */
  get networkIdleTime(): number {
    return this.requests.size > 0 || !this.loaded ? 0 : Date.now() - this.lastRequest;
  }

  /** Milliseconds in which the page was awake, yet drew nothing on a wanted canvas. */
  get stillTime(): number {
    return this.lastHeard - this.lastActivity;
  }

  /** Milliseconds in which it has loaded nothing either. */
  get idleTime(): number {
    return Math.min(this.networkIdleTime, this.stillTime);
  }

  /** Milliseconds since the top frame last answered. */
  get silentTime(): number {
    return Date.now() - this.lastHeard;
  }

  private addTrouble(text: string): void {
    if (this.troubles.size < 5 && !text.includes('/favicon.ico')) this.troubles.add(text.slice(0, 300));
  }

  /** Each frame is asked on its own, because one that is stuck or lazily loaded never answers. */
  private async follow(frame: Frame): Promise<void> {
    while (!frame.isDetached() && !this.crashed) {
      const asked = Date.now();
      // This fails while the frame navigates.
      const report = await frame
        .evaluate((selector) => window.__framelensAgent?.report(selector), this.selector)
        .catch(() => undefined);
      const wasBusy = Date.now() - asked > 500;
      if (wasBusy || this.drawsIn(frame, report) !== this.drawsIn(frame, this.reports.get(frame)))
        this.lastActivity = Date.now();
      if (report) this.reports.set(frame, report);
      else this.reports.delete(frame);
      if (!frame.parentFrame()) this.lastHeard = Date.now();
      await sleep(pollInterval);
    }
    this.reports.delete(frame);
  }

  private drawsIn(frame: Frame, report?: FrameReport): number {
    const { chosen } = this;
    const wanted = ({ id, selected }: CanvasReport): boolean =>
      chosen ? chosen.frame === frame && chosen.id === id : selected;
    return (report?.canvases ?? []).filter(wanted).reduce((sum, { draws }) => sum + draws, 0);
  }
}
