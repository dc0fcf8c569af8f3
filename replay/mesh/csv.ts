import { formatNumber } from '../../analysis/format-value.ts';
import type { Mesh, MeshColumn } from './types.ts';

/** A capture can give an attribute any name, and a spreadsheet runs a cell that starts as a formula does. */
function textCell(text: string): string {
  const plain = text.replace(/[\p{Cc};]/gu, ' ');
  const inert = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/.test(plain) ? `'${plain}` : plain;
  return /[",]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function numberCell(value: number): string {
  return value === -Infinity ? "'-Infinity" : formatNumber(value);
}

function headings({ name, components }: MeshColumn): string[] {
  return components === 1 ? [name] : [...'xyzw'.slice(0, components)].map((axis) => `${name}.${axis}`);
}

/** A line of headings, then a line for each row. A cell is empty where the row has no vertex or lies out of range. */
export function* meshCsv({ vertices, inputs, outputs }: Mesh): Generator<string> {
  const columns = [...inputs, ...outputs];
  const outside = columns.map(({ outOfRange }) => new Set(outOfRange));
  yield `${['row', 'vertex', ...columns.flatMap(headings)].map(textCell).join(',')}\r\n`;
  for (const [row, vertex] of vertices.entries()) {
    const cells = columns.flatMap(({ values, components }, column) =>
      Array.from(values.subarray(row * components, (row + 1) * components), (value) =>
        vertex < 0 || outside[column].has(row) ? '' : numberCell(value),
      ),
    );
    yield `${[row, vertex < 0 ? '' : vertex, ...cells].join(',')}\r\n`;
  }
}
