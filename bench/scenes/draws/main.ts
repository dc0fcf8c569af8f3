import { animateQuads, noiseTexture } from '../quads.ts';
import { scaled } from '../scale.ts';

animateQuads(
  scaled(2000),
  Array.from({ length: 16 }, (_, index) => noiseTexture(64, index)),
);
