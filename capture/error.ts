import { limits, type LimitName } from './limits.ts';

export type CaptureErrorReason = 'cutShort' | 'notACapture' | 'newerVersion' | 'damaged' | 'overLimit';

/** Why a file cannot be opened or written. The message is meant for the user. */
export class CaptureError extends Error {
  override readonly name = 'CaptureError';
  readonly reason: CaptureErrorReason;

  constructor(reason: CaptureErrorReason, message: string) {
    super(message);
    this.reason = reason;
  }
}

export function cutShort(detail: string): CaptureError {
  return new CaptureError('cutShort', `This file is cut short: ${detail}. Copy, download or save it again.`);
}

export function notACapture(detail: string): CaptureError {
  return new CaptureError(
    'notACapture',
    `This file is not a capture: ${detail}. Open a .framelens file or a JSON file saved by Spector.js.`,
  );
}

export function damaged(detail: string): CaptureError {
  return new CaptureError('damaged', `This capture is damaged: ${detail}. Copy, download or save it again.`);
}

const limitTitles: Record<LimitName, string> = {
  commands: 'commands',
  resourceBytes: 'resource bytes',
  unpackedBytes: 'unpacked size',
  wrappedGrowthBytes: 'the growth in unpacked size of a zip that is packed again',
  jsonPartBytes: 'the unpacked size of one piece of JSON',
  parsedBytes: 'the unpacked size of parsed JSON',
  jsonNesting: 'JSON nesting',
  imageSize: 'image size',
  storedCaptures: 'stored captures',
};

export function checkLimit(name: LimitName, amount: number): void {
  const limit = limits[name];
  if (amount <= limit) return;
  const figure = name.endsWith('Bytes') ? `${limit / 2 ** 20} MiB` : limit.toLocaleString('en');
  throw new CaptureError(
    'overLimit',
    `This capture is over the limit on ${limitTitles[name]}, which is ${figure}. Capture fewer frames or a smaller scene.`,
  );
}

/** Text from a file, made short and harmless enough to stand in a message. */
export function quoted(text: string): string {
  return `"${text.slice(0, 80).replace(/[\p{Cc}\p{Cf}]/gu, '?')}${text.length > 80 ? '…' : ''}"`;
}
