/** Highlighting for GLSL ES 1.00 and 3.00, in the theme's colours. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting, type StringStream } from '@codemirror/language';
import { clike } from '@codemirror/legacy-modes/mode/clike';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { glslTypes } from '../../gl/data-types.ts';

const words = (list: string): Record<string, boolean> =>
  Object.fromEntries(list.split(/\s+/).map((word) => [word, true]));

function directive(stream: StringStream): string {
  stream.match(/^\s*\w*/);
  return 'meta';
}

const mode = clike({
  name: 'glsl',
  keywords: words(`attribute break case centroid const continue default discard do else flat for highp if in inout
    invariant layout lowp mediump out precision return smooth struct switch uniform varying while`),
  types: words(`void mat2x2 mat3x3 mat4x4 ${[...glslTypes.values()].map((type) => type.glsl).join(' ')}`),
  blockKeywords: words('do else for if struct switch while'),
  builtin: words(`abs acos acosh all any asin asinh atan atanh ceil clamp cos cosh cross dFdx dFdy defined degrees
    determinant distance dot equal exp exp2 faceforward floatBitsToInt floatBitsToUint floor fract fwidth greaterThan
    greaterThanEqual intBitsToFloat inverse inversesqrt isinf isnan length lessThan lessThanEqual log log2
    matrixCompMult max min mix mod modf normalize not notEqual outerProduct packHalf2x16 packSnorm2x16 packUnorm2x16
    pow radians reflect refract round roundEven sign sin sinh smoothstep sqrt step tan tanh texelFetch texelFetchOffset
    texture texture2D texture2DLod texture2DProj texture2DProjLod textureCube textureCubeLod textureGrad
    textureGradOffset textureLod textureLodOffset textureOffset textureProj textureProjGrad textureProjLod textureSize
    transpose trunc uintBitsToFloat unpackHalf2x16 unpackSnorm2x16 unpackUnorm2x16`),
  atoms: words(`true false gl_DepthRange gl_DrawID gl_FragColor gl_FragCoord gl_FragData gl_FragDepth gl_FrontFacing
    gl_InstanceID gl_PointCoord gl_PointSize gl_Position gl_VertexID`),
  hooks: { '#': directive },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--purple)' },
  { tag: tags.typeName, color: 'var(--teal)' },
  { tag: tags.standard(tags.variableName), color: 'var(--accent)' },
  { tag: [tags.number, tags.atom], color: 'var(--orange)' },
  { tag: tags.meta, color: 'var(--green)' },
  { tag: tags.comment, color: 'var(--text-dim)', fontStyle: 'italic' },
]);

export const glsl: Extension = [StreamLanguage.define(mode), syntaxHighlighting(colours)];
