import { expect, test } from 'vitest';
import { GL } from '../../gl/constants.ts';
import { meshCsv } from './csv.ts';
import { primitivesOf } from './vertices.ts';

test.each([
  ['POINTS', '0 1 2 3 5 6'],
  ['LINES', '0 1 2 3 5 6'],
  ['LINE_STRIP', '0 1 1 2 2 3 5 6'],
  ['LINE_LOOP', '0 1 1 2 2 3 3 0 5 6 6 5'],
  ['TRIANGLES', '0 1 2'],
  ['TRIANGLE_STRIP', '0 1 2 2 1 3'],
  ['TRIANGLE_FAN', '0 1 2 0 2 3'],
])('%s unrolls, and starts again after a restart', (mode, rows) => {
  expect(primitivesOf(GL[mode], Float64Array.of(9, 8, 7, 6, -1, 5, 4)).join(' ')).toBe(rows);
});

test('CSV holds no formula, and leaves empty what is not there', () => {
  const inputs = [
    { name: '=cmd("a",1)', components: 1, values: Float64Array.of(Math.fround(-0.1), 0, NaN), outOfRange: [2] },
    { name: '\t@a;=b\n', components: 2, values: Float64Array.of(NaN, -Infinity, 0, 0, 1, 2) },
  ];
  expect([...meshCsv({ vertices: Float64Array.of(4, -1, 7), inputs, outputs: [] } as never)]).toEqual([
    `row,vertex,"'=cmd(""a"",1)",' @a =b .x,' @a =b .y\r\n`,
    "0,4,-0.1,NaN,'-Infinity\r\n",
    '1,,,,\r\n',
    '2,7,,1,2\r\n',
  ]);
});
