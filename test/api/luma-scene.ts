import { luma } from '@luma.gl/core';
import { webgl2Adapter } from '@luma.gl/webgl';
import * as debugTools from '@luma.gl/webgl/debug';

Object.assign(window, {
  // luma.gl declares no side effects, so a bare import of its debug tools would be dropped.
  debugTools,
  async runLuma(debugSpectorJSUrl: string) {
    const device = await luma.createDevice({
      adapters: [webgl2Adapter],
      createCanvasContext: { width: 8, height: 8 },
      debugSpectorJS: true,
      debugSpectorJSUrl,
    });
    device.createBuffer({ id: 'positions', data: new Float32Array(6) });
    device.beginRenderPass({ clearColor: [1, 0, 0, 1] }).end();
    return device;
  },
});
