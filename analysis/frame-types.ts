/** What `analyse` gives. Objects are ids into the capture's `objects`. */
import type { ImageShape, Link } from '../gl/state/types.ts';
import type { ObjectKind, Value } from '../gl/values.ts';

export const CommandStatus = {
  Unknown: 0,
  Unused: 10,
  Disabled: 20,
  Redundant: 30,
  Valid: 40,
  Deprecated: 50,
} as const;
export type CommandStatus = (typeof CommandStatus)[keyof typeof CommandStatus];

/** A run of draws, clears and blits into one target. Passes cover every command, in order, if anything paints. */
export interface Pass {
  index: number;
  /** The first and last command, with the calls that set the pass up. */
  first: number;
  last: number;
  /** The ids of its draws, clears and blits. */
  paints: number[];
  draws: number;
  primitives: number;
  target: Target;
  /** The target's name, or else its first named attachment's. */
  name: string;
}

/** A run of commands under one marker. */
export interface MarkerGroup {
  name: string;
  first: number;
  last: number;
  children: MarkerGroup[];
}

export interface Statistics {
  commands: number;
  draws: number;
  clears: number;
  blits: number;
  /** The most called first. */
  calls: { name: string; count: number; redundant: number }[];
  statuses: Record<keyof typeof CommandStatus, number>;
  /** Instances included. */
  primitives: { total: number; triangles: number; lines: number; points: number };
  /** Of the capture's objects that are alive at its end. The `framebuffer` row's bytes are the drawing buffer's. */
  memory: { kind: ObjectKind; count: number; bytes: number }[];
}

export interface AttachedImage {
  /** COLOR_ATTACHMENT0 and so on, DEPTH_ATTACHMENT or STENCIL_ATTACHMENT, for the default framebuffer too. */
  attachment: number;
  /** With `target`, `level`, `layer` and `aspect`, an address for replay. 0 is the drawing buffer. */
  object: number;
  target: number;
  level: number;
  layer: number;
  aspect: 'color' | 'depth' | 'stencil';
  views: number;
  /** Absent where the attached level has no storage. */
  image?: ImageShape;
  /** False for a colour attachment that drawBuffers leaves out. */
  drawn: boolean;
}

export interface Target {
  /** 0 is the default framebuffer. */
  framebuffer: number;
  /** Colour first, then depth, then stencil. */
  attachments: AttachedImage[];
  width: number;
  height: number;
  /** Set where it cannot be drawn to: what checkFramebufferStatus gives, and why. */
  incomplete?: { status: number; reason: string };
}

export interface SlotValue {
  slot: string;
  value: Value;
  isDefault: boolean;
}

export interface StateGroup {
  name: string;
  /** Whether its feature is on, where it has a switch. */
  enabled?: boolean;
  slots: SlotValue[];
}

export interface AttributeDetails {
  /** A matrix has an entry for each column, named `world[0]` and so on. */
  name: string;
  location: number;
  /** The GLSL type, as an enum and as a shader spells it. */
  type: number;
  glsl: string;
  enabled: boolean;
  buffer?: number;
  size: number;
  dataType: number;
  normalized: boolean;
  integer: boolean;
  /** As the page gave it; `byteStride` is what 0 stands for. */
  stride: number;
  byteStride: number;
  offset: number;
  divisor: number;
  /** What the shader gets while the array is not enabled. */
  constant: number[];
}

export interface UniformDetails {
  name: string;
  type: number;
  glsl: string;
  /** The count of array elements. */
  size: number;
  columns: number;
  rows: number;
  /** Every element's numbers, matrices column by column. Absent for a block member whose bytes are not known. */
  value?: number[];
  /** Block members: the byte offset within the block. */
  offset?: number;
}

export interface BufferRange {
  buffer?: number;
  offset: number;
  /** The bytes that the binding reaches. */
  size: number;
}

export interface BlockDetails extends BufferRange {
  name: string;
  index: number;
  binding: number;
  /** The bytes that the block needs. */
  dataSize: number;
  members: UniformDetails[];
  /** Why some members have no value, as a sentence. */
  unknown?: string;
}

export interface TextureDetails {
  /** The sampler uniform, with `[n]` for an element of an array. */
  uniform: string;
  type: number;
  glsl: string;
  unit: number;
  target: number;
  texture?: number;
  /** A sampler object, whose parameters then replace the texture's. */
  sampler?: number;
  parameters: SlotValue[];
  /** The base level, and every level of every face. */
  image?: ImageShape;
  images: readonly ImageShape[];
  /** Why it samples as black, with the way out. */
  incomplete?: string;
}

export interface FeedbackDetails {
  object: number;
  active: boolean;
  paused: boolean;
  mode?: number;
  bufferMode: number;
  varyings: Link['varyings'];
  buffers: (BufferRange & { index: number })[];
}

/** One range of a draw. Only a multi-draw has several. */
export interface DrawRange {
  /** The first vertex, or for indexed draws the byte offset into the index buffer. */
  start: number;
  count: number;
  instances: number;
  baseVertex: number;
  baseInstance: number;
}

export interface Geometry {
  mode: number;
  /** Absent for a draw without indices. */
  indexType?: number;
  ranges: DrawRange[];
  primitives: number;
}

export interface DrawDetails {
  kind: 'draw' | 'clear' | 'blit';
  target: Target;
  /** Blits: where it reads. */
  source?: Target;
  state: StateGroup[];
  /** The rest is for draws; a clear or blit has empty lists. */
  geometry?: Geometry;
  program?: number;
  link?: Link;
  shaders: Link['shaders'];
  /** 1 is the default vertex array. */
  vertexArray?: number;
  indexBuffer?: number;
  attributes: AttributeDetails[];
  uniforms: UniformDetails[];
  blocks: BlockDetails[];
  textures: TextureDetails[];
  /** Set where the program has varyings to record, or feedback is active. */
  feedback?: FeedbackDetails;
}
