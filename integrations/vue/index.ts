/** `framelens/vue`: a Spector for a Vue 3 app. */
export { useCapture, useFrameStats, useSpectorEvent, type CaptureState, type FrameStats } from './composables.ts';
export { SpectorProvider, useSpector, type SpectorState } from './provider.ts';
