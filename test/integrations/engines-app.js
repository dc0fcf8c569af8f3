// Scenes with one of everything that draws in an unusual way.
import * as B from './babylon-parts.js';
import { attach as attachBabylon } from 'framelens/babylon';
import { attach as attachThree } from 'framelens/three';
import * as T from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { CopyShader } from 'three/addons/shaders/CopyShader.js';

function newCanvas() {
  return document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 96, height: 64 }));
}

function babylonZoo() {
  const canvas = newCanvas();
  const engine = new B.Engine(canvas, false, { preserveDrawingBuffer: true });
  const scene = new B.Scene(engine);
  const cameras = ['Left', 'Right'].map((name, index) => {
    const camera = new B.FreeCamera(name, new B.Vector3(0, 0, -20), scene);
    camera.viewport.x = index / 2;
    camera.viewport.width = 0.5;
    return camera;
  });
  scene.activeCameras = cameras;
  new B.PassPostProcess('Copy', 1, cameras[1]);
  const shadows = new B.ShadowGenerator(32, new B.DirectionalLight('Sun', new B.Vector3(0, -1, 1), scene));
  const disc = (name, tessellation, into = scene) => {
    const mesh = B.CreateDisc(name, { tessellation }, into);
    mesh.material = new B.StandardMaterial(`${name} paint`, into);
    return mesh;
  };

  const box = disc('Box 1', 3);
  box.material.diffuseTexture = new B.RawTexture(new Uint8Array(4).fill(255), 1, 1, 5, scene);
  box.clone('Twin');
  disc('Box 12', 4);
  disc('Sun', 5).material.emissiveColor.set(1, 1, 0);
  const tree = disc('Tree', 6);
  const [oak] = ['Oak', 'Elm'].map((name) => tree.createInstance(name));
  tree.createInstance('Mirrored').scaling.x = -1;
  disc('Grass', 7).thinInstanceAdd([B.Matrix.Identity(), B.Matrix.Translation(1, 0, 0)]);
  const flag = disc('Flag', 8);
  flag.material = Object.assign(new B.MultiMaterial('Stripes', scene), { subMaterials: [flag.material, box.material] });
  flag.subMeshes = [0, 1].map((half) => new B.SubMesh(half, 0, flag.getTotalVertices(), half * 12, 12, flag));
  for (const caster of [box, tree, oak]) shadows.addShadowCaster(caster);
  new B.GlowLayer('Halo', scene, {
    mainTextureFixedSize: 16,
    blurKernelSize: 2,
    camera: cameras[0],
  }).addIncludedOnlyMesh(scene.getMeshByName('Sun'));
  const mirror = new B.RenderTargetTexture('Mirror', 16, scene);
  mirror.renderList = [scene.getMeshByName('Box 12')];
  scene.customRenderTargets.push(mirror);

  const overlay = Object.assign(new B.Scene(engine), { autoClear: false });
  new B.FreeCamera('Flat', new B.Vector3(0, 0, -20), overlay);
  disc('Badge', 9, overlay);

  const render = () => [scene, overlay].forEach((each) => each.render());
  const ready = () => Promise.all([scene.whenReadyAsync(true), overlay.whenReadyAsync()]).then(render);
  return { canvas, engine, scene, overlay, disc, render, ready };
}

function threeZoo() {
  const canvas = newCanvas();
  const renderer = new T.WebGLRenderer({ canvas, preserveDrawingBuffer: true });
  renderer.shadowMap.enabled = true;
  const scene = new T.Scene();
  const camera = Object.assign(new T.PerspectiveCamera(), { name: 'Eye' });
  camera.position.z = 5;
  for (const name of ['Sun', 'Moon']) {
    const light = Object.assign(new T.DirectionalLight(), { name, castShadow: true });
    light.shadow.mapSize.set(16, 16);
    scene.add(light);
  }
  const disc = (name, segments, Kind = T.Mesh, ...more) => {
    const mesh = new Kind(
      new T.CircleGeometry(1, segments),
      new T.MeshBasicMaterial({ name: `${name} paint` }),
      ...more,
    );
    scene.add(Object.assign(mesh, { name, frustumCulled: false }));
    return mesh;
  };

  const box = disc('Box 1', 3);
  box.material.map = Object.assign(new T.DataTexture(new Uint8Array(4).fill(255)), { needsUpdate: true });
  scene.add(Object.assign(box.clone(), { name: 'Twin' }));
  box.castShadow = true;
  disc('Box 12', 4);
  disc('Grass', 7, T.InstancedMesh, 2);
  const flag = disc('Flag', 8);
  flag.material = [flag.material, box.material];
  for (const half of [0, 1]) flag.geometry.addGroup(half * 12, 12, half);
  const worm = disc('Worm', 9, T.SkinnedMesh);
  const weights = new Float32Array(4 * worm.geometry.attributes.position.count).fill(0.25);
  worm.geometry.setAttribute('skinWeight', new T.BufferAttribute(weights, 4));
  worm.geometry.setAttribute('skinIndex', new T.BufferAttribute(new Uint16Array(weights.length), 4));
  worm.add(new T.Bone()).bind(new T.Skeleton([...worm.children]));
  scene.add(Object.assign(new T.Group(), { name: 'Car' }).add(disc('', 10)));

  const composer = new EffectComposer(renderer);
  composer.addPass(new RenderPass(scene, camera));
  composer.addPass(new ShaderPass(CopyShader));
  return { canvas, renderer, scene, camera, composer, disc, render: () => composer.render() };
}

/** Captures what a function draws. */
function record(canvas, draw) {
  window.spector.startCapture(canvas, 100000);
  draw();
  return window.spector.stopCapture();
}

Object.assign(window, { B, attachBabylon, attachThree, babylonZoo, record, T, threeZoo });
