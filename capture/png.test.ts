import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { pngOfBands } from './png-bands.ts';
import { dataUrl, decodePng, encodePng } from './png.ts';

const pixels = { width: 2, height: 1, rgba: new Uint8Array([1, 2, 3, 0, 250, 251, 252, 128]) };

test('pixels come back exactly, the colour under zero alpha too', () => {
  expect(decodePng(encodePng(pixels))).toEqual(pixels);
  expect(decodePng(Buffer.from(dataUrl(pixels).replace('data:image/png;base64,', ''), 'base64'))).toEqual(pixels);
});

test.for([
  ['RGB', { channels: 3, data: new Uint8Array([1, 2, 3, 4, 5, 6]) }, [1, 2, 3, 255, 4, 5, 6, 255]],
  ['grey and alpha', { channels: 2, data: new Uint8Array([9, 10, 20, 30]) }, [9, 9, 9, 10, 20, 20, 20, 30]],
  ['16-bit grey', { channels: 1, depth: 16, data: new Uint16Array([65535, 257]) }, [255, 255, 255, 255, 1, 1, 1, 255]],
  ['1-bit grey', { channels: 1, depth: 1, data: new Uint8Array([0b01000000]) }, [0, 0, 0, 255, 255, 255, 255, 255]],
  [
    'a palette',
    {
      channels: 1,
      data: new Uint8Array([1, 0]),
      palette: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    },
    [4, 5, 6, 255, 1, 2, 3, 255],
  ],
])('%s becomes RGBA', ([, image, rgba]) => {
  expect([...decodePng(encode({ width: 2, height: 1, ...image })).rgba]).toEqual(rgba);
});

test('other bytes and absurd sizes are refused', () => {
  expect(() => decodePng(new Uint8Array(40))).toThrow('not a PNG');
  expect(() => decodePng(encodePng(pixels).fill(0x7f, 16, 24))).toThrow('too large');
});

test('a PNG that is written in bands decodes to the same pixels', async () => {
  const [width, height] = [37, 11];
  const rgba = Uint8Array.from({ length: width * height * 4 }, (_, index) => Math.imul(index, 2654435761) >>> 24);
  async function* bands() {
    for (let top = 0; top < height; top += 4)
      yield { width, height: Math.min(4, height - top), rgba: rgba.subarray(top * width * 4) };
  }
  const file = await pngOfBands(width, height, bands());
  expect(decodePng(new Uint8Array(await file.arrayBuffer()))).toEqual({ width, height, rgba });
});
