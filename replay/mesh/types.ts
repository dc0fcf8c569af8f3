export interface MeshRequest {
  command: number;
  /** Which range of a multi-draw, and which instance. Both count from 0, which is the default. */
  range?: number;
  instance?: number;
}

/** An attribute or an output. A matrix has one for each of its columns, and an array one for each element. */
export interface MeshColumn {
  name: string;
  glsl: string;
  components: number;
  /** `components` numbers for each row. NaN where the row has none. */
  values: Float64Array;
  /** Attributes: what makes the value advance. */
  rate?: 'vertex' | 'instance' | 'constant';
  /** Attributes: the rows that lie past the end of the buffer. */
  outOfRange?: number[];
}

/** One instance of one range of a draw. A row is a vertex, in the order that the draw reads them. */
export interface Mesh extends Required<MeshRequest> {
  ranges: number;
  instances: number;
  mode: number;
  isIndexed: boolean;
  /** Each row's vertex: its index plus any base vertex. -1 restarts the primitive, or lies past the index buffer. */
  vertices: Float64Array;
  /** The rows of each point, line or triangle, `corners` at a time, with strips, fans and loops unrolled. */
  primitives: Uint32Array;
  corners: 1 | 2 | 3;
  inputs: MeshColumn[];
  /** The place in `inputs` of the one that is most likely the position; -1 if there is none. */
  position: number;
  /** gl_Position first. Empty without replay. */
  outputs: MeshColumn[];
  /** What is missing and why, as sentences. */
  notes: string[];
}
