import { Engine } from '@babylonjs/core/Engines/engine';
import { EffectRenderer, EffectWrapper } from '@babylonjs/core/Materials/effectRenderer';

const engine = new Engine(Object.assign(document.createElement('canvas'), { width: 8, height: 8 }));
const renderer = new EffectRenderer(engine);
const effect = new EffectWrapper({
  engine,
  vertexShader: 'attribute vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }',
  fragmentShader: 'void main() { gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0); }',
});
engine.runRenderLoop(() => {
  renderer.render(effect);
  void engine
    .readPixels(0, 0, 1, 1)
    .then((pixel) => Object.assign(window, { colour: [...(pixel as Uint8Array)].join() }));
});
Object.assign(window, { canvas: engine.getRenderingCanvas() });
