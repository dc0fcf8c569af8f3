import type { JSHandle } from 'playwright-core';

const chunkBytes = 6 << 20;

/** A Blob's bytes, out of any frame or worker of any browser, even one on another machine. */
export async function bytesOf(handle: JSHandle<Blob>): Promise<Buffer<ArrayBuffer>> {
  const size = await handle.evaluate((blob) => blob.size);
  const chunks: Buffer[] = [];
  for (let start = 0; start < size; start += chunkBytes) {
    const address = await handle.evaluate(
      (blob, [from, to]) =>
        new Promise<string>((resolve, reject) => {
          const reader = new FileReader();
          reader.onload = () => resolve(reader.result as string);
          reader.onerror = () => reject(reader.error);
          reader.readAsDataURL(blob.slice(from, to));
        }),
      [start, start + chunkBytes],
    );
    chunks.push(Buffer.from(address.slice(address.indexOf(',') + 1), 'base64'));
  }
  await handle.dispose();
  return Buffer.concat(chunks);
}
