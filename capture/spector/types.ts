/* eslint-disable @typescript-eslint/no-explicit-any -- Programs written for Spector.js read state by any key, unchecked. */
/** The shape of Spector.js's captures, as objects and as JSON. */

/** Groups of state by name, such as `BlendState`, or the values in one group. */
export type State = { [name: string]: any };

export interface ICanvasCapture {
  width: number;
  height: number;
  clientWidth: number;
  clientHeight: number;
  browserAgent: string;
}

export interface IContextCapture {
  version: number;
  contextAttributes: State;
  capabilities: State;
  extensions: { [name: string]: boolean };
  compressedTextures: State;
}

/** Draws and clears also have groups of state: `DrawCall`, `VisualState`, `BlendState` and so on. */
export interface ICommandCapture extends State {
  id: number;
  startTime: number;
  commandEndTime: number;
  endTime: number;
  /** The function's name, or `LOG`. */
  name: string;
  commandArguments: any[];
  result?: any;
  stackTrace: string[];
  /** 0 unknown, 10 unused, 20 disabled, 30 redundant, 40 valid, 50 deprecated. */
  status: number;
  marker?: string | null;
  text: string;
}

export interface IAnalysis extends State {
  analyserName: string;
}

export interface ICapture {
  canvas: ICanvasCapture;
  context: IContextCapture;
  commands: ICommandCapture[];
  initState: State;
  endState: State;
  startTime: number;
  listenCommandsStartTime: number;
  listenCommandsEndTime: number;
  endTime: number;
  analyses: IAnalysis[];
  frameMemory: { [kind: string]: number };
  memory: { [kind: string]: { [second: number]: number } };
}
