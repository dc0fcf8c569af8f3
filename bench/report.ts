/** Prints the figures as Markdown tables, ready for docs/performance.md. */
import { byteSize } from '../cli/wording.ts';
import type { FrameTime } from './in-page/frames.ts';
import type { FramelensResult, ToolResult } from './measure.ts';

export interface SceneResult {
  scene: string;
  plain: FrameTime;
  /** An ordinary frame under Framelens, and under spectorjs. */
  armed: FrameTime[];
  framelens: FramelensResult;
  spectorjs?: ToolResult;
}

const figure = (value: number): string => Number(value.toPrecision(value < 1 ? 2 : 3)).toLocaleString('en');
export const time = (ms: number): string => (ms >= 1000 ? `${figure(ms / 1000)} s` : `${figure(ms)} ms`);
export const ratio = (a: number | undefined, b: number): string =>
  a === undefined || b <= 0 ? '-' : `${figure(a / b)}x`;
export const signedSize = (bytes: number): string => (bytes < 0 ? '-' : '') + byteSize(Math.abs(bytes));

export function printTable(title: string, headings: string[], rows: string[][]): void {
  if (rows.length === 0) return;
  const widths = headings.map((heading, column) => Math.max(heading.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log(
    [`\n### ${title}\n`, ...[headings, widths.map((width) => '-'.repeat(width)), ...rows].map(line)].join('\n'),
  );
}

export function printScenes(results: SceneResult[]): void {
  const table = (title: string, headings: string[], cells: (result: SceneResult) => string[]): void =>
    printTable(
      title,
      ['Scene', ...headings],
      results.map((result) => [result.scene, ...cells(result)]),
    );
  const versus = (
    { spectorjs, framelens }: SceneResult,
    key: keyof ToolResult,
    format: (value: number) => string,
  ): string[] => [
    spectorjs ? format(spectorjs[key]) : '-',
    format(framelens[key]),
    ratio(spectorjs?.[key], framelens[key]),
  ];
  const both = ['spectorjs', 'Framelens'];

  table(
    'What was captured',
    ['Commands, spectorjs', 'Commands, Framelens', 'Runs, spectorjs', 'Runs, Framelens'],
    (result) => (['commands', 'runs'] as const).flatMap((key) => versus(result, key, String).slice(0, 2)),
  );
  table(
    'Stall of the captured frame',
    ['Plain frame', ...both, 'Shorter by', 'In plain frames', 'Framelens, first capture'],
    (result) => [
      time(result.plain.total),
      ...versus(result, 'stall', time),
      ratio(result.framelens.stall, result.plain.total),
      time(result.framelens.firstStall),
    ],
  );
  table('From the request to the saved file', [...both, 'Shorter by'], (result) => versus(result, 'saved', time));
  table('File size', [...both, 'Smaller by'], (result) => versus(result, 'bytes', byteSize));
  table(
    'Armed but idle: script time in a frame',
    ['Plain', 'spectorjs adds', 'Framelens adds', 'Less by'],
    ({ plain, armed }) => {
      const [ours, theirs] = armed.map(({ script }) => script - plain.script);
      return [time(plain.script), theirs === undefined ? '-' : time(theirs), time(ours), ratio(theirs, ours)];
    },
  );
  table(
    'After the frame',
    ['Longest task', 'In a first capture', 'Plain frame', 'Peak extra memory', 'With garbage', 'Resources touched'],
    ({ plain, framelens }) => [
      time(framelens.longestTask),
      time(framelens.firstLongestTask),
      time(plain.total),
      byteSize(framelens.peakHeld),
      byteSize(framelens.peakWithGarbage),
      byteSize(framelens.resourceBytes),
    ],
  );
  table(
    'Picture for a draw',
    ['Any draw', 'The next draw', 'Readback alone', 'Any draw less readback, in plain frames'],
    ({ plain, framelens }) => [
      ...[framelens.anyDraw, framelens.nextDraw, framelens.readback].map(time),
      ratio(framelens.anyDraw - framelens.readback, plain.total),
    ],
  );
}

export function scalingRow(name: string, small: FramelensResult, large: FramelensResult): string[] {
  const times = (['stall', 'saved', 'open', 'diff', 'peakHeld'] as const).map((key) => ratio(large[key], small[key]));
  return [name, ...times];
}
