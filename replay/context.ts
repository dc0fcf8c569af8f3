/** The replayer's own context, made as like the page's as this device allows. */
import type { Capture, DrawingBuffer } from '../capture/model.ts';
import { GL, type ConstantName } from '../gl/constants.ts';
import { functions } from '../gl/table/index.ts';
import { Device, type Gl } from '../readback/device.ts';
import { createPrivateCanvas } from '../readback/natives.ts';

/** These show the page things about its device, and change no pixel. */
const informative = /^(WEBGL_debug_|WEBGL_lose_context|KHR_parallel_shader_compile|EXT_disjoint_timer_query)/;

export function createDevice({ context }: Capture): Device {
  const { alpha, depth, stencil, antialias, premultipliedAlpha } = context.attributes;
  const attributes = { alpha, depth, stencil, antialias, premultipliedAlpha, preserveDrawingBuffer: true };
  const canvas = createPrivateCanvas(1, 1) as HTMLCanvasElement;
  const gl = canvas.getContext(context.version === 2 ? 'webgl2' : 'webgl', attributes) as Gl | null;
  if (!gl) throw new Error(`This browser gives no WebGL${context.version} context, so it cannot replay the capture.`);
  const device = new Device(gl, false);
  const wanted = context.mayLackExtensions ? context.supportedExtensions : context.enabledExtensions;
  for (const name of wanted) enableExtension(device, name);
  return device;
}

export function enableExtension(device: Device, name: string): object | null {
  const registered = device.gl.getSupportedExtensions()?.find((each) => each.toLowerCase() === name.toLowerCase());
  const extension = registered ? (device.gl.getExtension(registered) as object | null) : null;
  if (registered && extension) device.addExtension(registered, extension);
  return extension;
}

/** Gives the drawing buffer a shape, if it has another. */
export function shapeDrawingBuffer(
  device: Device,
  { width, height, format, colorSpace = 'srgb' }: DrawingBuffer,
): void {
  const gl = device.context as Gl & { drawingBufferFormat?: number };
  if (gl.canvas.width !== width) gl.canvas.width = width;
  if (gl.canvas.height !== height) gl.canvas.height = height;
  if (gl.drawingBufferColorSpace !== colorSpace && 'drawingBufferColorSpace' in gl)
    gl.drawingBufferColorSpace = colorSpace as PredefinedColorSpace;
  const isUsual = gl.drawingBufferFormat === GL.RGBA8 || gl.drawingBufferFormat === GL.RGB8;
  if (device.has('drawingBufferStorage') && (format ? format !== gl.drawingBufferFormat : !isUsual)) {
    device.call('drawingBufferStorage', format ?? GL.RGBA8, width, height);
  }
}

/** What the page used of each limit, as far as the capture shows it. */
function demandsOf({ objects, commands }: Capture): Partial<Record<ConstantName, number>> {
  const demands: Partial<Record<ConstantName, number>> = {};
  const need = (name: ConstantName, amount: number): void =>
    void (demands[name] = Math.max(demands[name] ?? 0, amount));
  for (const { kind, target, images = [] } of objects) {
    for (const { width, height, depth, samples = 0 } of images) {
      const side = Math.max(width, height);
      if (kind === 'renderbuffer' && samples > 0) need('MAX_SAMPLES', samples);
      if (kind !== 'texture') need('MAX_RENDERBUFFER_SIZE', side);
      else if (target === GL.TEXTURE_3D) need('MAX_3D_TEXTURE_SIZE', Math.max(side, depth));
      else need(target === GL.TEXTURE_CUBE_MAP ? 'MAX_CUBE_MAP_TEXTURE_SIZE' : 'MAX_TEXTURE_SIZE', side);
      if (target === GL.TEXTURE_2D_ARRAY) need('MAX_ARRAY_TEXTURE_LAYERS', depth);
    }
  }
  for (const { link } of [...objects, ...commands]) {
    for (const { location } of link?.attributes ?? []) need('MAX_VERTEX_ATTRIBS', location + 1);
    for (const { size } of link?.blocks ?? []) need('MAX_UNIFORM_BLOCK_SIZE', size);
  }
  return demands;
}

/** Sentences on each extension and limit that the page had and this device has not. */
export function findLacks(device: Device, capture: Capture, askedInFrame: string[]): string[] {
  const supported = new Set(device.gl.getSupportedExtensions()?.map((name) => name.toLowerCase()));
  const { enabledExtensions, capabilities } = capture.context;
  const lacks = [...new Set([...enabledExtensions, ...askedInFrame])]
    .filter((name) => !supported.has(name.toLowerCase()) && !informative.test(name))
    .map((name) => `This device lacks the extension ${name}, which the page had switched on.`);
  for (const [name, needed] of Object.entries(demandsOf(capture))) {
    const limit = device.limit(GL[name as ConstantName]);
    if (limit < needed) lacks.push(`This device's ${name} is ${limit}, and the capture needs ${needed}.`);
  }
  const samples = device.gl.getParameter(GL.SAMPLES) as number;
  if (typeof capabilities.SAMPLES === 'number' && capabilities.SAMPLES !== samples) {
    lacks.push(
      `The page's canvas had ${capabilities.SAMPLES} samples a pixel and this device gives ${samples}, so edges will differ.`,
    );
  }
  if (device.version === 2) {
    const [here, there] = [
      device.limit(GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT),
      Number(capabilities.UNIFORM_BUFFER_OFFSET_ALIGNMENT),
    ];
    if (here > there && usesOffsetOff(capture, here)) {
      lacks.push(
        `This device's UNIFORM_BUFFER_OFFSET_ALIGNMENT is ${here}, and the page bound ranges at multiples of ${there}.`,
      );
    }
  }
  return lacks;
}

function usesOffsetOff({ initialState, commands }: Capture, alignment: number): boolean {
  const isOff = (offset: unknown): boolean => typeof offset === 'number' && offset % alignment !== 0;
  return (
    Object.entries(initialState).some(([slot, value]) => slot.startsWith('UNIFORM_BUFFER_START') && isOff(value)) ||
    commands.some(
      ({ name, args }) =>
        functions.get(name)?.op === 'bindBufferIndexed' && args[0] === GL.UNIFORM_BUFFER && isOff(args[3]),
    )
  );
}
