import type { Capture } from '../../capture/model.ts';
import { GL } from '../../gl/constants.ts';

/** A valid capture that needs no browser, with any fields replaced. */
export function smallCapture(fields: Partial<Capture> = {}): Capture {
  return {
    about: { createdAt: 1e12, duration: 1, url: 'https://example.com/game', title: 'Game', userAgent: 'Test' },
    canvas: { width: 2, height: 2, clientWidth: 2, clientHeight: 2 },
    context: {
      version: 2,
      attributes: { alpha: true },
      drawingBuffer: { width: 2, height: 2 },
      capabilities: { MAX_TEXTURE_SIZE: 8192 },
      supportedExtensions: [],
      enabledExtensions: [],
    },
    objects: [
      { kind: 'framebuffer', state: {} },
      { kind: 'vertexArray', state: {} },
      { kind: 'transformFeedback', state: {} },
    ],
    initialState: { VIEWPORT: [0, 0, 2, 2] },
    commands: [{ name: 'clear', args: [GL.COLOR_BUFFER_BIT], time: 0, duration: 0.5 }],
    events: [],
    stacks: [],
    markers: [],
    pictures: [],
    gaps: [],
    ...fields,
  };
}
