import { originalPositionFor } from '@jridgewell/trace-mapping';
import type { StackFrame } from '../../capture/model.ts';
import type { MappedScript } from './load.ts';

/** How far back from a call we look for the start of the function that makes it. */
const charactersSearched = 20_000;

/** Frames count lines and columns from 1. Source maps count columns from 0. */
export function originalFrame(frame: StackFrame, script: MappedScript): StackFrame {
  try {
    const place = originalPositionFor(script.map, { line: frame.line, column: Math.max(frame.column - 1, 0) });
    if (place.source === null) return frame;
    return { name: originalName(frame, script), url: place.source, line: place.line, column: place.column + 1 };
  } catch {
    // Mappings are decoded on first use, so this is where a broken map shows.
    return frame;
  }
}

/** A map names the token at a position, so the function's own name has to be looked up where it is declared. */
function originalName({ name, line, column }: StackFrame, { lines, map }: MappedScript): string {
  const shortName = /[\w$]+$/.exec(name)?.[0];
  if (!shortName) return name;
  const token = shortName.replaceAll('$', '\\$');
  const declaration = new RegExp(
    `(?<=\\b(?:function[\\s*]+|class\\s+))${token}(?![\\w$])|` +
      `(?<![\\w$])${token}(?=\\s*=\\s*(?:async\\b\\s*)?(?:function\\b|class\\b|\\([^()]*\\)\\s*=>|[\\w$]+\\s*=>))`,
    'g',
  );

  let budget = charactersSearched;
  for (let at = line; at > 0 && budget > 0; at--) {
    const text = lines[at - 1] ?? '';
    const end = at === line ? column : text.length;
    const start = Math.max(end - budget, 0);
    budget -= end - start + 1;
    const found = [...text.slice(start, end).matchAll(declaration)].at(-1);
    if (!found) continue;
    const original = originalPositionFor(map, { line: at, column: start + found.index }).name;
    return original ? name.slice(0, -shortName.length) + original : name;
  }
  return name;
}
