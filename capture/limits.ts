/** The most that Framelens records or opens. docs/format.md gives the table. */
const MiB = 2 ** 20;

export const limits = {
  commands: 4_000_000,
  /** Texture and buffer contents, and the arrays given to calls. */
  resourceBytes: 2048 * MiB,
  /** Everything in a file, once it is decompressed. Below 4 GiB, so that our own zips never need ZIP64. */
  unpackedBytes: 3584 * MiB,
  /** How much larger than the file a zip inside it may be, since that zip has to be held whole. */
  wrappedGrowthBytes: 256 * MiB,
  /** JSON that is parsed in one piece: an entry of a .framelens file, or a command of a Spector.js file. */
  jsonPartBytes: 128 * MiB,
  /** An estimate of the memory that all of a file's JSON takes once parsed. */
  parsedBytes: 2560 * MiB,
  jsonNesting: 200,
  /** The width, height or depth of an image. */
  imageSize: 65_536,
  storedCaptures: 1000,
} as const;

export type LimitName = keyof typeof limits;
