const chunkLength = 1 << 20;

/** Joins many small pieces of text into a few large ones, since each write or request has a cost of its own. */
export function* inChunks(pieces: Iterable<string>): Generator<string, undefined> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < chunkLength) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
