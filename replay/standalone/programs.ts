/** Shaders and programs, as they were before the frame. */
import type { Capture, GlObject, ProgramLink } from '../../capture/model.ts';
import { GL } from '../../gl/constants.ts';
import { idOf, numbersOf } from '../../gl/state/lookup.ts';
import { indexedSlot } from '../../gl/state/slots.ts';
import { uniformsOf } from '../../gl/state/uniforms.ts';
import { functions } from '../../gl/table/index.ts';
import { isUniformRef } from '../../gl/values.ts';
import { listSetterOf } from '../../readback/uniforms.ts';
import { Code, type Script } from './script.ts';

/** What the frame's commands need of the programs and shaders. */
export interface ProgramUse {
  /** The uniforms that are set, by program. */
  uniforms: Map<number, Set<string>>;
  /** The programs that are linked or given shaders. */
  rebuilt: Set<number>;
  shaders: Set<number>;
}

export function programUse({ commands, objects }: Capture): ProgramUse {
  const use: ProgramUse = { uniforms: new Map(), rebuilt: new Set(), shaders: new Set() };
  for (const { name, args } of commands) {
    const [first] = args;
    if (isUniformRef(first))
      use.uniforms.set(first.program, (use.uniforms.get(first.program) ?? new Set<string>()).add(first.uniform));
    if (['linkProgram', 'attachShader', 'detachShader'].includes(functions.get(name)?.op ?? ''))
      use.rebuilt.add(idOf(first) ?? -1);
    for (const value of args) if (objects[idOf(value) ?? -1]?.kind === 'shader') use.shaders.add(idOf(value)!);
  }
  for (const program of use.rebuilt)
    for (const shader of objects[program]?.linkInputs?.shaders ?? []) use.shaders.add(shader);
  return use;
}

export function makeShader(script: Script, id: number, { state, source, compiledSource }: GlObject): void {
  const shader = { object: id };
  script.create(id, 'createShader', state.SHADER_TYPE);
  if (compiledSource !== undefined) {
    script.call('shaderSource', shader, compiledSource);
    script.call('compileShader', shader);
  }
  if (source !== undefined && source !== compiledSource) script.call('shaderSource', shader, source);
}

/** Another device might put the attributes elsewhere. */
export function pinAttributes(script: Script, id: number, link: ProgramLink): void {
  for (const { name, location } of link.attributes)
    if (location >= 0) script.call('bindAttribLocation', { object: id }, location, name);
}

/** Devices number a program's blocks as they like, so a block goes by its name. */
export function blockIndex(script: Script, id: number, name: string): Code {
  return new Code(script.expression('getUniformBlockIndex', [{ object: id }, name]) ?? '0');
}

function setUniforms(script: Script, id: number, link: ProgramLink, wanted: Set<string> = new Set()): void {
  const { state } = script.capture.objects[id];
  const set = [...uniformsOf(link).bySlot.values()].filter(({ slot }) =>
    numbersOf(state[slot]).some((value) => !Object.is(value, 0)),
  );
  for (const name of new Set([...wanted, ...set.map(({ uniform }) => uniform.name)])) script.locate(id, name);
  if (set.length > 0) script.call('useProgram', (script.slots.CURRENT_PROGRAM = { object: id }));
  for (const { uniform, slot, type } of set) {
    const setter = listSetterOf(type);
    if (setter)
      script.call(setter.name, { program: id, uniform: uniform.name }, ...(setter.columns ? [false] : []), state[slot]);
  }
  link.blocks.forEach(({ name }, block) => {
    const binding = state[indexedSlot('UNIFORM_BLOCK_BINDING', block)];
    if (binding) script.call('uniformBlockBinding', { object: id }, blockIndex(script, id, name), binding);
  });
}

export function makeProgram(script: Script, id: number, { link, linkInputs }: GlObject, use: ProgramUse): void {
  const program = { object: id };
  script.create(id, 'createProgram');
  if (link?.linked) {
    pinAttributes(script, id, link);
    if (link.varyings.length > 0)
      script.call(
        'transformFeedbackVaryings',
        program,
        link.varyings.map(({ name }) => name),
        link.bufferMode,
      );
    const sourceOf = (stage: number): string => link.shaders.find(({ type }) => type === stage)?.source ?? '';
    script.helper('link', program, sourceOf(GL.VERTEX_SHADER), sourceOf(GL.FRAGMENT_SHADER));
    setUniforms(script, id, link, use.uniforms.get(id));
  } else if (link) {
    script.comment('Its link had failed.');
    script.call('linkProgram', program);
  }
  if (!linkInputs || !use.rebuilt.has(id)) return;
  for (const shader of linkInputs.shaders)
    if (script.isCreated(shader)) script.call('attachShader', program, { object: shader });
  for (const [name, location] of linkInputs.attributeBindings)
    script.call('bindAttribLocation', program, location, name);
  script.call('transformFeedbackVaryings', program, linkInputs.varyings, linkInputs.bufferMode);
}
