/** The faults that main.ts can plant. The build makes a page for each, in a folder of its name. */
export const faults = {
  'missing-mips': ['Missing mip levels', 'The right flag is black.'],
  'unbound-texture': ['Wrong texture unit', 'Both flags are black.'],
  'behind-camera': ['Behind the camera', 'The sky is there, and the flags are not.'],
  'far-plane': ['Beyond the far plane', 'The flags are straight ahead, and cannot be seen.'],
  'wrong-winding': ['Wrong winding', 'The flags can be seen only from behind.'],
  'depth-function': ['Wrong depth function', 'Nothing is in front of the flags, yet they are hidden.'],
  'leftover-scissor': ['Leftover scissor', 'Only a corner of the sky is drawn.'],
  'empty-viewport': ['Empty viewport', 'The sky is cleared, and nothing is drawn on it.'],
  'colour-mask': ['Leftover colour mask', 'The flags are drawn, and leave no colour.'],
  'stencil-test': ['Stencil test', 'The flags wait for a mask that nothing draws.'],
  'alpha-test': ['Alpha test', 'The shader runs, and keeps nothing.'],
  'nan-uniform': ['NaN uniform', 'The right flag is gone.'],
  'undefined-uniform': ['Undefined uniform', 'A misspelt property makes the flags vanish.'],
  'zero-matrix': ['All-zero matrix', 'The right flag has shrunk to nothing.'],
  'unset-uniform': ['Misspelt uniform', 'The camera is set, and the shader never hears of it.'],
  'index-range': ['Index out of range', 'A flag is torn or missing, depending on the browser.'],
  'uniform-type': ['Wrong uniform call', 'The flags are black, and the console has an error.'],
  'feedback-loop': ['Feedback loop', 'The canvas stays empty.'],
  'incomplete-framebuffer': ['Incomplete framebuffer', 'The flag whose cloth is drawn into a texture is gone.'],
} satisfies Record<string, [title: string, symptom: string]>;

export type Fault = keyof typeof faults;
