import { formatNumber } from '../../analysis/format-value.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { withReplay } from '../browser/replay-session.ts';
import type { NamedEvent, PixelQuery, PixelReport } from '../in-browser/pixel-report.ts';

export type PixelOptions = BrowserOptions & Omit<PixelQuery, 'x' | 'y'>;

export function pixelFile(file: string, x: number, y: number, options: PixelOptions = {}): Promise<PixelReport> {
  const { at, object, aspect, level, layer } = options;
  return withReplay(file, options, (session) => {
    options.progress?.('Replaying');
    return session.run('pixelHistory', { x, y, at, object, aspect, level, layer });
  });
}

/** JSON has no NaN and no infinity, so those are strings. */
export function pixelJson({ events }: PixelReport): object[] {
  const channels = (values: number[]): (number | string)[] =>
    values.map((value) => (Number.isFinite(value) ? value : String(value)));
  return events.map(({ command, outcome, before, after }) => ({
    command,
    outcome,
    before: channels(before),
    after: channels(after),
  }));
}

function valueText(values: number[]): string {
  return `(${values.map(formatNumber).join(', ')})`;
}

function detailsOf({ reason, outcome, sources }: NamedEvent): string[] {
  // Textures that the frame never writes would bury those that lead to another pass.
  const written = outcome === 'written' ? sources.filter(({ writtenBy }) => writtenBy !== undefined) : [];
  const leads = written.map(({ uniform, name, address, writtenBy }) => {
    const through = uniform === undefined ? '' : ` through "${uniform}"`;
    return `Reads ${name}${through}, last written by command ${writtenBy}. Follow it with --object ${address.object} --at ${writtenBy}`;
  });
  return reason ? [reason, ...leads] : leads;
}

export function describePixel({ x, y, image, events }: PixelReport): string[] {
  if (events.length === 0) return [`No clear, blit or draw covers pixel ${x}, ${y} of ${image}.`];
  const width = String(events[events.length - 1].command).length;
  const lines = events.flatMap((event) => {
    const { command, outcome, name, program, before, after } = event;
    const change = outcome === 'written' ? `: ${valueText(before)} -> ${valueText(after)}` : '';
    return [
      `${String(command).padStart(width)}  ${outcome.padEnd(9)}  ${name}${program ? ` with ${program}` : ''}${change}`,
      ...detailsOf(event).map((line) => `${' '.repeat(width + 13)}${line}`),
    ];
  });
  return [`Pixel ${x}, ${y} of ${image} ends as ${valueText(events[events.length - 1].after)}.`, '', ...lines];
}
