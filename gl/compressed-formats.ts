/** Block sizes of the compressed texture formats. */
import { GL } from './constants.ts';

export interface CompressedFormat {
  name: string;
  blockWidth: number;
  blockHeight: number;
  blockBytes: number;
  /** PVRTC pads an image to two blocks each way. */
  minimumBlocks: number;
  extension: string;
}

const families: [pattern: RegExp, extension: string][] = [
  [/ASTC/, 'astc'],
  [/SRGB.*S3TC/, 's3tc_srgb'],
  [/S3TC/, 's3tc'],
  [/ETC1/, 'etc1'],
  [/ETC2|EAC/, 'etc'],
  [/PVRTC/, 'pvrtc'],
  [/BPTC/, 'bptc'],
  [/RGTC/, 'rgtc'],
];
const eightByteBlocks = /DXT1|ETC1|RGB8_ETC2|ALPHA1_ETC2|_R11_EAC|PVRTC|RGTC1/;

function describe(name: string, family: string): CompressedFormat {
  const [, width, height] = /ASTC_(\d+)x(\d+)/.exec(name) ?? ['', name.includes('2BPP') ? 8 : 4, 4];
  const isExt = family === 'bptc' || family === 'rgtc';
  return {
    name,
    blockWidth: Number(width),
    blockHeight: Number(height),
    blockBytes: eightByteBlocks.test(name) ? 8 : 16,
    minimumBlocks: family === 'pvrtc' ? 2 : 1,
    extension: isExt ? `EXT_texture_compression_${family}` : `WEBGL_compressed_texture_${family}`,
  };
}

export const compressedFormats: ReadonlyMap<number, CompressedFormat> = new Map(
  Object.entries(GL).flatMap(([name, value]): [number, CompressedFormat][] => {
    const family = name.startsWith('COMPRESSED_') && families.find(([pattern]) => pattern.test(name));
    return family ? [[value, describe(name, family[1])]] : [];
  }),
);

export function blocksAcross(format: CompressedFormat, width: number): number {
  return Math.max(format.minimumBlocks, Math.ceil(width / format.blockWidth));
}

export function blocksDown(format: CompressedFormat, height: number): number {
  return Math.max(format.minimumBlocks, Math.ceil(height / format.blockHeight));
}

export function compressedBytes(
  format: CompressedFormat,
  size: { width: number; height: number; depth: number },
): number {
  return blocksAcross(format, size.width) * blocksDown(format, size.height) * size.depth * format.blockBytes;
}
