/** What Node tells the scene page to show. */
export type Babylon = typeof import('@babylonjs/core/index.js');

export interface ModelPlan {
  name: string;
  url: string;
  /** The file's ending. */
  format: string;
  /** 'own' is the scene's camera, where it has one. */
  camera: 'framed' | 'own';
}

export interface ScriptPlan {
  name: string;
  /** Where the code can be imported from, if it turns out to be a module. */
  url: string;
  code: string;
  functionToCall?: string;
  /** What the script's relative addresses start from. */
  base?: string;
  usesHavok: boolean;
}

export interface ScenePlan {
  /** The path under which Babylon.js and its decoders are served. */
  own: string;
  engine: { useReverseDepthBuffer?: boolean; useLargeWorldRendering?: boolean };
  model?: ModelPlan;
  script?: ScriptPlan;
}
