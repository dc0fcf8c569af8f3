/** What the writer and the reader agree on. docs/format.md describes it in full. */

export const formatName = 'framelens';
export const formatVersion = 1;
export const manifestName = 'capture.json';

export interface Manifest {
  format: typeof formatName;
  formatVersion: number;
  /** The capture's fields that are not lists. */
  capture: unknown;
  /** The lengths of those that are. Their items are in entries of their own. */
  lists: Record<string, number>;
}

/** A content's length in bytes and the two distances of its filter, or the index of an earlier one that it equals. */
export type ContentRow = [length: number, left: number, up: number] | number;

export const listFolder = (field: string): string => `capture/${field}`;
export const partName = (folder: string, index: number): string => `${folder}/${index}.json`;
export const blockName = (index: number): string => `data/${index}.bin`;
