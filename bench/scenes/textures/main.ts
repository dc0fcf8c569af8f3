import { animateQuads, noiseTexture } from '../quads.ts';
import { scaled } from '../scale.ts';

// 4 MiB each.
const textures = Array.from({ length: scaled(64) }, (_, index) => noiseTexture(1024, index));
animateQuads(textures.length, textures);
