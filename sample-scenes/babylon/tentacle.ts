import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';

const boneCount = 5;
const height = 2.6;
const boneLength = height / boneCount;

/** A skinned mesh that sways. */
export function createTentacle(scene: Scene): Mesh {
  const mesh = CreateCylinder(
    'Tentacle',
    { height, diameterTop: 0.08, diameterBottom: 0.6, subdivisions: 15, tessellation: 14 },
    scene,
  );
  mesh.bakeTransformIntoVertices(Matrix.Translation(0, height / 2, 0));

  const skeleton = (mesh.skeleton = new Skeleton('Tentacle bones', 'tentacle', scene));
  for (let index = 0; index < boneCount; index++) {
    new Bone(`Bone ${index}`, skeleton, skeleton.bones[index - 1], Matrix.Translation(0, index && boneLength, 0));
  }

  const positions = mesh.getVerticesData(VertexBuffer.PositionKind)!;
  const indices: number[] = [];
  const weights: number[] = [];
  for (let y = 1; y < positions.length; y += 3) {
    const along = Math.min(Math.max(positions[y] / boneLength - 0.5, 0), boneCount - 1);
    indices.push(Math.floor(along), Math.ceil(along), 0, 0);
    weights.push(1 - (along % 1), along % 1, 0, 0);
  }
  mesh.setVerticesData(VertexBuffer.MatricesIndicesKind, indices, false, 4);
  mesh.setVerticesData(VertexBuffer.MatricesWeightsKind, weights, false, 4);

  scene.onBeforeRenderObservable.add(() => {
    const phase = performance.now() / 600;
    skeleton.bones
      .slice(1)
      .forEach((bone, index) => bone.setRotation(new Vector3(0, 0, 0.45 * Math.sin(phase - index))));
  });
  return mesh;
}
