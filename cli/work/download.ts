import { messageOf } from '../../capture/wording.ts';

export async function download(url: string, signal?: AbortSignal): Promise<Buffer> {
  try {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
    throw new Error(`Cannot fetch ${url}: ${cause?.message || cause?.code || messageOf(error)}.`, { cause: error });
  }
}

export function isAddress(text: string): boolean {
  return /^https?:\/\//i.test(text);
}
