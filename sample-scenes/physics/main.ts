import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import '@babylonjs/core/Physics/v2/physicsEngineComponent.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import HavokPhysics from '@babylonjs/havok';
import { attach } from '../../integrations/babylon/index.ts';
import { createStage, painted, play } from '../shared/babylon.ts';
import { canvas } from '../shared/page.ts';

async function start(): Promise<void> {
  const scene = createStage(canvas);
  scene.enablePhysics(new Vector3(0, -9.81, 0), new HavokPlugin(true, await HavokPhysics()));

  const ground = painted(CreateBox('Ground', { width: 9, height: 0.2, depth: 5 }, scene), '#565e7a', 0, -0.1, 0);
  new PhysicsAggregate(ground, PhysicsShapeType.BOX, { mass: 0 });

  const stack = new TransformNode('Stack', scene);
  const crates = { 'Left crate': [-3.1, 0.5], 'Right crate': [-1.9, 0.5], 'Top crate': [-2.5, 1.6] };
  for (const [name, [x, y]] of Object.entries(crates)) {
    const crate = painted(CreateBox(name, {}, scene), '#c9955c', x, y, 0);
    crate.parent = stack;
    new PhysicsAggregate(crate, PhysicsShapeType.BOX, { mass: 1 });
  }

  const ball = painted(CreateSphere('Ball', { segments: 12 }, scene), '#5ac8fa', -0.2, 3, -0.8);
  new PhysicsAggregate(ball, PhysicsShapeType.SPHERE, { mass: 1, restitution: 0.6 });

  // The mistake: these are the extents of an older, larger model.
  const barrel = painted(CreateCylinder('Barrel', { height: 1, diameter: 0.8 }, scene), '#b8c0d8', 2.2, 1.5, 0);
  new PhysicsAggregate(barrel, PhysicsShapeType.BOX, { mass: 4, extents: new Vector3(1.6, 2, 1.6) });

  const checkbox = document.querySelector('input')!;
  const attachAsChosen = (): (() => void) =>
    attach(scene, { colliders: checkbox.checked && { default: '#40e080', Barrel: '#ff3060', Ground: false } });
  let detach = attachAsChosen();
  checkbox.addEventListener('change', () => {
    detach();
    detach = attachAsChosen();
  });
  play(scene);
}

void start();
