/** Loads a model, and gives it the camera and light that it needs to be seen. */
import type { Engine, Scene } from '@babylonjs/core/index.js';
import type { Babylon, ModelPlan } from './plan.ts';

export async function loadModel(babylon: Babylon, engine: Engine, plan: ModelPlan): Promise<Scene> {
  const scene = new babylon.Scene(engine);
  // With a function of our own here, the loader accepts a texture in ../textures.
  const gltf = { preprocessUrlAsync: (url: string) => Promise.resolve(url) };
  await babylon.AppendSceneAsync(plan.url, scene, { pluginExtension: plan.format, pluginOptions: { gltf } });
  if (plan.camera === 'own' && scene.activeCamera) return scene;
  frame(babylon, scene, plan.format !== '.babylon');
  if (scene.lights.length === 0) {
    const light = new babylon.HemisphericLight('Framelens light', new babylon.Vector3(0.3, 1, 0.4), scene);
    light.groundColor.setAll(0.25);
    light.intensity = 0.8;
  }
  const reflects = scene.materials.some((material) => material.getClassName().includes('PBR'));
  if (reflects && !scene.environmentTexture) addSurroundings(babylon, scene);
  return scene;
}

/** From the front, a little above and to the side, and far enough away that the bounding sphere fits. */
function frame({ ArcRotateCamera, Vector3 }: Babylon, scene: Scene, facesPlusZ: boolean): void {
  const meshes = scene.meshes.filter((mesh) => mesh.isEnabled() && mesh.isVisible && mesh.getTotalVertices() > 0);
  if (meshes.length + scene.particleSystems.length === 0) throw new Error('it has no visible mesh');
  for (const mesh of meshes) {
    mesh.computeWorldMatrix(true);
    mesh.skeleton?.prepare(true);
    if (mesh.skeleton || mesh.morphTargetManager) mesh.refreshBoundingInfo({ applySkeleton: true, applyMorph: true });
  }
  const { min, max } = scene.getWorldExtends((mesh) => meshes.includes(mesh) && !mesh.infiniteDistance);
  const size = Vector3.Distance(min, max) / 2;
  const [radius, centre] = size > 0 && size < 1e30 ? [size, Vector3.Center(min, max)] : [1, Vector3.Zero()];
  const camera = new ArcRotateCamera(
    'Framelens camera',
    (facesPlusZ ? 0.5 : -0.5) * Math.PI + 0.5,
    1.2,
    1,
    centre,
    scene,
  );
  const narrowing = Math.min(1, scene.getEngine().getAspectRatio(camera));
  camera.radius = (1.05 * radius) / Math.sin(Math.atan(Math.tan(camera.fov / 2) * narrowing));
  camera.minZ = camera.radius / 100;
  camera.maxZ = Math.max(camera.radius * 100, meshes.some((mesh) => mesh.infiniteDistance) ? 10_000 : 0);
  scene.activeCameras = [];
  scene.activeCamera = camera;
}

/** Metal is black with nothing to reflect. This is a grey room, brighter at the top. */
function addSurroundings({ RawCubeTexture, Constants }: Babylon, scene: Scene): void {
  const size = 8;
  const [top, bottom] = [190, 60];
  const faces = [0, 1, 2, 3, 4, 5].map((face) =>
    Uint8Array.from({ length: size * size * 4 }, (_, at) => {
      const down = face === 2 ? 0 : face === 3 ? 1 : Math.floor(at / 4 / size) / (size - 1);
      return at % 4 === 3 ? 255 : top + (bottom - top) * down;
    }),
  );
  const { TEXTUREFORMAT_RGBA, TEXTURETYPE_UNSIGNED_BYTE } = Constants;
  scene.environmentTexture = new RawCubeTexture(
    scene,
    faces,
    size,
    TEXTUREFORMAT_RGBA,
    TEXTURETYPE_UNSIGNED_BYTE,
    true,
  );
  scene.environmentTexture.name = 'Framelens surroundings';
}
