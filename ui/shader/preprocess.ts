import { preprocess as expand } from '@shaderfrog/glsl-parser/preprocessor/index.js';
import { tokenise } from './tokens.ts';

/** The macros that switching on each WebGL extension defines, where they are not `GL_` and its name. */
const macroOfExtension = new Map([
  ['WEBGL_draw_buffers', 'GL_EXT_draw_buffers'],
  ['WEBGL_multi_draw', 'GL_ANGLE_multi_draw'],
  ['WEBGL_clip_cull_distance', 'GL_ANGLE_clip_cull_distance'],
  ['WEBGL_blend_func_extended', 'GL_EXT_blend_func_extended'],
]);

/** The source with its macros expanded and its dead branches gone. Throws with the reason where it cannot. */
export function preprocess(source: string, enabledExtensions: Iterable<string>): string {
  const directives = tokenise(source).filter((token) => token.kind === 'directive');
  const version = directives.map(({ text }) => /^#\s*version\s+(\d+)/.exec(text)?.[1]).find(Boolean) ?? '100';
  const defines: Record<string, string> = { GL_ES: '1', GL_FRAGMENT_PRECISION_HIGH: '1', __VERSION__: version };
  for (const name of enabledExtensions) defines[macroOfExtension.get(name) ?? `GL_${name}`] = '1';
  const keep = (): boolean => true;
  const expanded = expand(`${source.replace(/\r\n?/g, '\n')}\n`, {
    defines,
    preserve: { version: keep, extension: keep, pragma: keep },
  });
  return expanded.replace(/\n\s*\n/g, '\n\n').trim();
}
