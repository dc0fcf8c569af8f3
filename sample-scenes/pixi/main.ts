import { Application, BlurFilter, Container, Graphics, Sprite, Text, Texture } from 'pixi.js';
import { animate, canvas, glow } from '../shared/page.ts';

async function main(): Promise<void> {
  const app = new Application();
  const { width, height } = canvas;
  await app.init({
    canvas,
    width,
    height,
    preference: 'webgl',
    background: '#141a33',
    antialias: true,
    autoStart: false,
  });

  const moon = new Graphics().circle(480, 105, 58).fill('#ffb86b');
  moon.filters = [new BlurFilter({ strength: 14, quality: 3 })];
  moon.filters[0].padding = 60;
  const hills = new Graphics()
    .poly([0, 250, 120, 170, 230, 245, 350, 150, 500, 255, 640, 185, 640, 360, 0, 360])
    .fill('#27305c')
    .poly([0, 300, 170, 240, 330, 305, 470, 255, 640, 310, 640, 360, 0, 360])
    .fill('#1a2147');
  app.stage.addChild(moon, new Graphics().circle(480, 105, 44).fill('#ffe9c2'), hills);

  const badge = app.stage.addChild(new Container({ x: 130, y: 95 }));
  const stripes = badge.addChild(new Graphics());
  ['#ff6b81', '#ffc75f', '#4cd4b0', '#5aa9ff'].forEach((color, index) =>
    stripes.rect(index * 30 - 60, -60, 30, 120).fill(color),
  );
  stripes.mask = badge.addChild(new Graphics().star(0, 0, 5, 56, 26).fill('#fff'));

  const style = { fill: '#f2f4ff', fontFamily: 'sans-serif', fontSize: 34, fontWeight: 'bold' } as const;
  app.stage.addChild(new Text({ text: 'Fireflies', style, x: 205, y: 75 }));

  const texture = Texture.from(glow());
  const fireflies = Array.from({ length: 120 }, (_, index) =>
    app.stage.addChild(new Sprite({ texture, anchor: 0.5, blendMode: 'add', tint: index % 3 ? '#c8ff7a' : '#7ae0ff' })),
  );

  animate((seconds) => {
    stripes.rotation = seconds * 0.6;
    fireflies.forEach((firefly, index) => {
      firefly.position.set(
        ((index * 97) % width) + 24 * Math.sin(seconds * 0.7 + index),
        265 + 75 * Math.sin(seconds * 0.2 + index * index),
      );
      firefly.scale.set(0.3 + 0.2 * Math.sin(seconds * 3 + index * 5));
    });
    app.render();
  });
}

// Not awaited: the chunks that PixiJS loads on demand import this one, and would wait for it for ever.
void main();
