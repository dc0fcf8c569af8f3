import { setTimeout as sleep } from 'node:timers/promises';
import type { Frame, Page } from 'playwright-core';
import type { CanvasReport, FrameReport } from '../in-browser/agent.ts';
import { Traffic } from './traffic.ts';

export interface FoundCanvas extends CanvasReport {
  frame: Frame;
}

export const pollInterval = 50;

/** Keeps the latest word from every frame of a page, and notices when the page has nothing more to do. */
export class PageWatch {
  readonly traffic: Traffic;
  private readonly reports = new Map<Frame, FrameReport>();
  private readonly selector?: string;
  private lastActivity = Date.now();
  private lastHeard = 0;
  /** Once a canvas is chosen, only its draws show that the page is still at work. */
  chosen?: FoundCanvas;
  crashed = false;

  constructor(page: Page, selector?: string) {
    this.selector = selector;
    this.traffic = new Traffic(page);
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

  /** Milliseconds in which the page was awake, yet drew nothing on a wanted canvas. */
  get stillTime(): number {
    return this.lastHeard - this.lastActivity;
  }

  /** Milliseconds in which it has loaded nothing either. */
  get idleTime(): number {
    return Math.min(this.traffic.idleTime, this.stillTime);
  }

  /** Milliseconds since the top frame last answered. */
  get silentTime(): number {
    return Date.now() - this.lastHeard;
  }

  /** Each frame is asked on its own, because one that is stuck or lazily loaded never answers. */
  private async follow(frame: Frame): Promise<void> {
    while (!frame.isDetached() && !this.crashed) {
      const asked = Date.now();
      // This fails while the frame navigates.
      const report = await frame
        .evaluate((selector) => window.__framelensAgent?.report(selector), this.selector)
        .catch(() => undefined);
      const wasBusy = Math.max(Date.now() - asked, report?.displayWait ?? 0) > 500;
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
