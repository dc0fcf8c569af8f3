import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { ParticleSystem } from '@babylonjs/core/Particles/particleSystem.js';
import '@babylonjs/core/Particles/particleSystemComponent.js';
import type { Scene } from '@babylonjs/core/scene.js';

export function createSparks(scene: Scene, texture: Texture, source: Vector3): ParticleSystem {
  const sparks = new ParticleSystem('Sparks', 300, scene);
  sparks.particleTexture = texture;
  sparks.emitter = source;
  sparks.createPointEmitter(new Vector3(-0.5, 3, -0.5), new Vector3(0.5, 4.2, 0.5));
  sparks.gravity = new Vector3(0, -4, 0);
  sparks.blendMode = ParticleSystem.BLENDMODE_ADD;
  sparks.color1 = new Color4(1, 0.75, 0.3, 1);
  sparks.color2 = new Color4(1, 0.35, 0.1, 1);
  sparks.minSize = 0.08;
  sparks.maxSize = 0.2;
  sparks.minLifeTime = 0.8;
  sparks.maxLifeTime = 1.5;
  sparks.emitRate = 160;
  sparks.preWarmCycles = 100;
  sparks.start();
  return sparks;
}
