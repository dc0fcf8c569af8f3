import type { FirstDifference } from './types.ts';

/** A first difference without its pictures, to send or print as JSON. */
export interface PlainDifference {
  /** The draw, clear or blit in each capture. Absent where that capture has none such. */
  a?: number;
  b?: number;
  differingPixels: number;
  largestDifference: number;
  message: string;
}

export function withoutPictures(found: FirstDifference | undefined): PlainDifference | undefined {
  if (!found) return undefined;
  const { a, b, differingPixels, largestDifference, message } = found;
  return { a: a.command, b: b.command, differingPixels, largestDifference, message };
}
