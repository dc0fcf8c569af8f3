import { damaged, notACapture } from '../error.ts';
import type { Capture, Json } from '../model.ts';
import { checkCapture } from '../validate/capture.ts';
import { Importer } from './importer.ts';

/** A capture from Spector.js's JSON, or from one of its live capture objects. Throws a CaptureError. */
export function fromSpector(json: unknown): Capture {
  const { commands } = Object(json) as { commands?: unknown };
  if (!Array.isArray(commands)) throw notACapture('it has no list of commands');
  const importer = new Importer();
  for (const command of commands) {
    if (!importer.add(asJson(command))) throw damaged(`command ${importer.count} is not valid`);
  }
  return checkCapture(importer.finish(asJson({ ...(json as object), commands: [] })));
}

/** A copy, as the file would have held it. */
function asJson(value: unknown): Json {
  try {
    return JSON.parse(JSON.stringify(value)) as Json;
  } catch {
    throw damaged('it holds something that cannot be written as JSON');
  }
}
