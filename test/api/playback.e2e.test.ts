import { expect, test } from 'vitest';
import { usePages } from './pages.ts';

const pages = usePages();

const counting = (start: string) => `gl = newGl(); let count = 0; const draw = () => paint(gl, ++count % 200); ${start};
  const framesIn = async (frames) => { const before = count; await displayFrames(frames); return count - before; };
  await until(() => count > 2);`;

test.each([
  ['animation frames', 'loop(draw)'],
  ['setInterval', 'setInterval(draw, 4)'],
  ['setTimeout', 'const tick = () => { setTimeout(() => tick(), 4); draw(); }; tick()'],
  [
    'a named function',
    `window.later = (next) => nativeFrame(next); spector.addRequestAnimationFrameFunctionName('later'); loop(draw, later)`,
  ],
])('pause, next frame, capture and play, on %s', async (_name, start) => {
  const body = `${counting(start)}
    spector.pause(); const at = count;
    const paused = [await framesIn(4), spector.getFps()];
    spector.playNextFrame(); await until(() => count > at); await displayFrames(4);
    const stepped = count - at;
    const tags = tagsOf(await spector.capture(gl)); await displayFrames(4);
    const captured = [tags.length, count - at];
    spector.play(); await until(() => count > at + 5);
    return { paused, stepped, captured, hasFps: spector.getFps() > 0 };`;
  expect(await pages.run(body)).toEqual({ paused: [0, 0], stepped: 1, captured: [1, 2], hasFps: true });
});

test('drawOnlyEveryXFrame runs one frame in X', async () => {
  expect(await pages.run(`${counting('loop(draw)')} spector.drawOnlyEveryXFrame(4); return framesIn(16);`)).toSatisfy(
    (frames: number) => frames === 4 || frames === 5,
  );
});

test('held callbacks keep their order, and can be cancelled', async () => {
  const body = `const ran = []; spector.pause();
    const ids = ['a', 'b', 'c'].map((name) => requestAnimationFrame(() => ran.push(name)));
    await displayFrames(6); cancelAnimationFrame(ids[1]);
    const whilePaused = ran.length;
    spector.play(); await displayFrames(2);
    return [whilePaused, ran];`;
  expect(await pages.run(body)).toEqual([0, ['a', 'c']]);
});

test('a timer that a frame sets for something else runs while paused', async () => {
  const body = `gl = newGl(); return new Promise((resolve) =>
    setTimeout(() => { paint(gl, 1); spector.pause(); setTimeout(resolve, 1, 'ran'); }));`;
  expect(await pages.run(body)).toBe('ran');
});

test.each(['undefined', 'nativeFrame'])('the frame rate counts frames and not callbacks, by %s', async (request) => {
  const body = `gl = newGl(); const times = [];
    loop(() => times.push(performance.now()), nativeFrame);
    for (const tag of [1, 2, 3]) loop(() => paint(gl, tag), ${request});
    await displayFrames(30);
    const recent = times.filter((time) => time > times.at(-1) - 1000);
    return spector.getFps() / ((1000 * (recent.length - 1)) / (recent.at(-1) - recent[0]));`;
  expect(await pages.run(body)).toSatisfy((ratio: number) => ratio > 0.6 && ratio < 1.6);
});
