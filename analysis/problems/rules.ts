/** The kinds of problem. docs/problems.md describes each. */
export const problemRules = [
  'gl-error',
  'exception',
  'feedback-loop',
  'incomplete-framebuffer',
  'incomplete-texture',
  'unbound-texture',
  'attribute-out-of-range',
  'index-out-of-range',
  'link-failed',
  'nan-argument',
  'undefined-argument',
  'zero-matrix',
  'uniform-never-set',
  'no-depth-buffer',
  'no-stencil-buffer',
  'no-pixels',
  'unread-pass',
  'pipeline-stall',
  'mid-frame-compile',
] as const;
export type ProblemRule = (typeof problemRules)[number];

export interface Problem {
  rule: ProblemRule;
  /** An error is a GL error or a fault that makes the picture wrong. */
  severity: 'error' | 'advice';
  command: number;
  /** Names the object, the cause and the fix. */
  message: string;
  object?: number;
  /** Later commands with the very same fault. */
  repeats?: number[];
}
