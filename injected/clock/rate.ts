import { realNow } from '../../capture/time.ts';

const windowMilliseconds = 1000;

/** Frames per second over about the last second. */
export class FrameRate {
  private readonly times: number[] = [];

  tick(now: number = realNow()): void {
    this.times.push(now);
    while (this.times.length > 2 && now - this.times[0] > windowMilliseconds) this.times.shift();
  }

  isStale(now: number = realNow()): boolean {
    return now - (this.times.at(-1) ?? now) > 10 * windowMilliseconds;
  }

  read(now: number = realNow()): number {
    if (this.times.length < 2) return 0;
    const last = this.times[this.times.length - 1];
    const interval = (last - this.times[0]) / (this.times.length - 1);
    const stopped = now - last > Math.max(windowMilliseconds, 2 * interval);
    return stopped || interval === 0 ? 0 : 1000 / interval;
  }
}
