import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { FxaaPostProcess } from '@babylonjs/core/PostProcesses/fxaaPostProcess.js';
import { Scene } from '@babylonjs/core/scene.js';
import { canvas, countFrame } from '../../../sample-scenes/shared/page.ts';
import { onGrid, scaled } from '../scale.ts';

const engine = new Engine(canvas, false);
const scene = new Scene(engine);
new FxaaPostProcess('FXAA', 1, new ArcRotateCamera('Camera', -Math.PI / 2, 0.9, 32, Vector3.Zero(), scene));
const sun = new DirectionalLight('Sun', new Vector3(-0.5, -1, 0.4), scene);
sun.position = new Vector3(10, 20, -8);
const shadows = new ShadowGenerator(1024, sun);
CreateGround('Ground', { width: 24, height: 24 }, scene).receiveShadows = true;

const count = scaled(250);
const boxes = Array.from({ length: count }, (_, index) => {
  const { x, y, cell } = onGrid(index, count);
  const box = CreateBox(`Box ${index}`, { size: cell * 6 }, scene);
  box.position.set(x * 10, 1, y * 10);
  box.material = Object.assign(new StandardMaterial(box.name, scene), {
    diffuseColor: Color3.FromHSV((360 * index) / count, 0.6, 1),
  });
  shadows.addShadowCaster(box);
  return box;
});

scene.executeWhenReady(() =>
  engine.runRenderLoop(() => {
    for (const box of boxes) box.rotation.y += 0.02;
    scene.render();
    countFrame();
  }),
);
