export const canvas = document.querySelector('canvas')!;

let frames = 0;

/** Shows on the root element how many complete frames were drawn, for scripts that wait until a scene is ready. */
export function countFrame(): void {
  document.documentElement.dataset.frames = String(++frames);
}

/** Calls `draw` with the time in seconds, once in every animation frame. */
export function animate(draw: (seconds: number) => void): void {
  requestAnimationFrame(function frame(milliseconds) {
    draw(milliseconds / 1000);
    countFrame();
    requestAnimationFrame(frame);
  });
}

/** A square picture, so that the samples need no image files. */
export function paint(size: number, draw: (pen: CanvasRenderingContext2D) => void): HTMLCanvasElement {
  const picture = Object.assign(document.createElement('canvas'), { width: size, height: size });
  draw(picture.getContext('2d')!);
  return picture;
}

export function checkers(light: string, dark: string): HTMLCanvasElement {
  return paint(128, (pen) => {
    for (let cell = 0; cell < 64; cell++) {
      const [x, y] = [cell % 8, cell >> 3];
      pen.fillStyle = (x + y) % 2 ? dark : light;
      pen.fillRect(x * 16, y * 16, 16, 16);
    }
  });
}

export function glow(): HTMLCanvasElement {
  return paint(32, (pen) => {
    const fade = pen.createRadialGradient(16, 16, 0, 16, 16, 16);
    fade.addColorStop(0, '#fff');
    fade.addColorStop(1, '#fff0');
    pen.fillStyle = fade;
    pen.fillRect(0, 0, 32, 32);
  });
}
