import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';
import { countFrame } from './page.ts';

/** An empty scene with a camera and a light. */
export function createStage(canvas: HTMLCanvasElement): Scene {
  const scene = new Scene(new Engine(canvas, false));
  scene.clearColor = new Color4(0.08, 0.1, 0.17, 1);
  new ArcRotateCamera('Camera', -1.35, 1.2, 9, new Vector3(0, 1, 0), scene).attachControl();
  new HemisphericLight('Sky', new Vector3(0.4, 1, -0.6), scene);
  return scene;
}

export function painted(mesh: Mesh, color: string, x: number, y: number, z: number): Mesh {
  const material = new StandardMaterial(mesh.name, mesh.getScene());
  mesh.material = Object.assign(material, { diffuseColor: Color3.FromHexString(color), specularColor: Color3.Black() });
  mesh.position.set(x, y, z);
  return mesh;
}

export function play(scene: Scene): void {
  scene.executeWhenReady(() =>
    scene.getEngine().runRenderLoop(() => {
      scene.render();
      countFrame();
    }),
  );
}
