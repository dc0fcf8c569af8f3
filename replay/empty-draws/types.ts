export type EmptyCause =
  | 'no-vertices'
  | 'rasterizer-discard'
  | 'masked'
  | 'blend'
  | 'viewport'
  | 'scissor'
  | 'nan-position'
  | 'behind-camera'
  | 'near-plane'
  | 'far-plane'
  | 'outside-view'
  | 'degenerate'
  | 'too-small'
  | 'culled'
  | 'discarded'
  | 'stencil'
  | 'depth-function'
  | 'hidden';

export interface EmptyReason {
  cause: EmptyCause;
  /** The cause and the way out, to follow "writes no pixel: ". Ends with a full stop. */
  reason: string;
}

/** A draw that changes no colour, depth or stencil. */
export interface EmptyDraw extends EmptyReason {
  command: number;
}
