import type { Page } from 'playwright-core';

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

export interface TaskTime {
  wall: number;
  /** Without the time for which the thread waited, or had no core. */
  cpu: number;
}

/** The longest task of the main thread while `act` runs; after the page's `console.timeStamp`, if it calls that. */
export async function longestTask(page: Page, act: (page: Page) => Promise<unknown>): Promise<TaskTime> {
  const browser = page.context().browser()!;
  await browser.startTracing(page, { categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'] });
  await act(page);
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as { traceEvents: TraceEvent[] };
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const mainThreads = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  const start = traceEvents.find(({ name }) => name === 'TimeStamp')?.ts ?? 0;
  const tasks = traceEvents.filter(
    (event) => event.name === 'RunTask' && event.ts > start && mainThreads.has(threadOf(event)),
  );
  if (tasks.length === 0) throw new Error('The trace holds no task of the main thread.');
  const longest = (key: 'dur' | 'tdur'): number =>
    tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
  return { wall: longest('dur'), cpu: longest('tdur') };
}
