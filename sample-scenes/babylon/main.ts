import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateDisc } from '@babylonjs/core/Meshes/Builders/discBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { CreateTorusKnot } from '@babylonjs/core/Meshes/Builders/torusKnotBuilder.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { FxaaPostProcess } from '@babylonjs/core/PostProcesses/fxaaPostProcess.js';
import { Scene } from '@babylonjs/core/scene.js';
import { attach } from '../../integrations/babylon/index.ts';
import { canvas, checkers, countFrame, glow } from '../shared/page.ts';
import { createSparks } from './sparks.ts';
import { createTentacle } from './tentacle.ts';

const engine = new Engine(canvas, false);
const scene = new Scene(engine);
scene.clearColor = new Color4(0.08, 0.1, 0.17, 1);

const camera = new ArcRotateCamera('Camera', -Math.PI / 2, 1.15, 9, new Vector3(0, 0.6, 0), scene);
camera.fov = 0.7;
camera.attachControl();
new FxaaPostProcess('FXAA', 1, camera);

const sky = new HemisphericLight('Sky', Vector3.Up(), scene);
sky.intensity = 0.45;
sky.groundColor = new Color3(0.3, 0.25, 0.4);
const sun = new DirectionalLight('Sun', new Vector3(-0.6, -1, 0.5), scene);
sun.position = new Vector3(6, 10, -5);
sun.intensity = 2.2;
const shadows = new ShadowGenerator(512, sun);
shadows.usePercentageCloserFiltering = true;
shadows.filteringQuality = ShadowGenerator.QUALITY_LOW;

function textureOf(name: string, picture: HTMLCanvasElement): DynamicTexture {
  const texture = new DynamicTexture(name, picture, scene, true);
  texture.update();
  return texture;
}

function dress(mesh: Mesh, color: string, metallic: number, roughness: number): Mesh {
  const albedoColor = Color3.FromHexString(color).toLinearSpace();
  mesh.material = Object.assign(new PBRMaterial(mesh.name, scene), { albedoColor, metallic, roughness });
  shadows.addShadowCaster(mesh);
  return mesh;
}

const floor = CreateDisc('Floor', { radius: 4.6, tessellation: 64 }, scene);
floor.rotation.x = Math.PI / 2;
floor.receiveShadows = true;
floor.material = Object.assign(new StandardMaterial('Floor', scene), {
  diffuseTexture: textureOf('Floor tiles', checkers('#7983a6', '#666f91')),
  diffuseColor: new Color3(0.42, 0.42, 0.42),
  specularColor: Color3.Black(),
});

const knot = dress(
  CreateTorusKnot('Knot', { radius: 0.62, tube: 0.2, radialSegments: 80, tubularSegments: 12 }, scene),
  '#ffc14d',
  0.5,
  0.35,
);
knot.position.y = 1.4;
dress(createTentacle(scene), '#4cd4b0', 0, 0.45).position.x = -2.3;

const orbs = ['#ff6b6b', '#ff9f5a', '#ffe066', '#7ddf7d', '#5ac8fa', '#7a8cff', '#c58bff', '#ff8ad0'].map(
  (color, index) =>
    dress(
      CreateSphere(`Orb ${index + 1}`, { diameter: 0.5, segments: 10 }, scene),
      color,
      index / 14,
      0.25 + index / 14,
    ),
);

const post = dress(CreateBox('Post', { size: 0.3 }, scene), '#c9d1e8', 0, 0.7);
for (let index = 0; index < 32; index++) {
  const copy = index === 0 ? post : post.createInstance(`Post ${index}`);
  const angle = (index / 32) * 2 * Math.PI;
  copy.position.set(4.1 * Math.cos(angle), 0.15, 4.1 * Math.sin(angle));
  copy.rotation.y = -angle;
  shadows.addShadowCaster(copy);
}

createSparks(scene, textureOf('Spark', glow()), new Vector3(2.4, 0.1, 0));

// Call detach() in the console to see a capture without the scene's names.
Object.assign(window, { detach: attach(scene) });

scene.executeWhenReady(() =>
  engine.runRenderLoop(() => {
    const seconds = performance.now() / 1000;
    knot.rotation.set(seconds * 0.3, seconds * 0.5, 0);
    orbs.forEach((orb, index) => {
      const angle = (index / orbs.length) * 2 * Math.PI + seconds * 0.3;
      orb.position.set(
        3.2 * Math.cos(angle),
        0.25 + 0.5 * Math.abs(Math.sin(2 * seconds + index)),
        3.2 * Math.sin(angle),
      );
    });
    scene.render();
    countFrame();
  }),
);
