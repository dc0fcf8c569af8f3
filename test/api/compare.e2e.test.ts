// The same usage scripts, run against spectorjs and against us, must observe the same.
import { expect, test } from 'vitest';
import { evaluate, usePages } from './pages.ts';

const pages = usePages();

const prelude = `const seen = []; const see = (...values) => seen.push(values);
  const brief = (capture) => capture && capture.commands.map(({ id, name, marker }) => [id, name, marker].join());
  spector.onCaptureStarted.add((value) => see('started', value));
  spector.onCapture.add((capture) => see('captured', brief(capture)));
  spector.onError.add((message) => see('error', message));
  gl = newGl();
  let count = 0; const animate = () => loop(() => { count++; paint(gl, 1); });`;

const scripts = {
  'a frame': `animate(); see(spector.captureCanvas(gl.canvas)); await next(spector.onCapture);
    see(spector.captureNextFrame(gl)); await next(spector.onCapture);
    see(spector.captureContext(gl)); await next(spector.onCapture);`,
  'a count of commands': `animate(); see(spector.captureCanvas(gl.canvas, 5)); await next(spector.onCapture);`,
  'start and stop': `see(spector.stopCapture()); see(spector.startCapture(gl, 100));
    spector.setMarker('a'); gl.clear(gl.COLOR_BUFFER_BIT); see(spector.log('hello')); spector.clearMarker(); gl.flush();
    const capture = spector.stopCapture(); see(brief(capture), capture.commands[1].text);`,
  'reaching the count': `spector.startCapture(gl.canvas, 2); gl.flush(); see(1); gl.flush(); see(2); gl.flush();
    see(spector.stopCapture());`,
  'stopping with nothing recorded': 'spector.startCapture(gl, 10); see(spector.stopCapture());',
  'a marker set early': `spector.startCapture(gl, 1); gl.flush(); spector.setMarker('early'); spector.startCapture(gl, 1); gl.flush();`,
  'a second request': `animate(); spector.captureCanvas(gl.canvas); spector.captureCanvas(gl.canvas);`,
  events: `const event = spector.onCaptureStarted; const context = { name: 'context' };
    const id = event.add(function () { see(this.name); }, context); see(id, event.add(() => see('second')));
    event.trigger(); see(event.remove(id)); event.trigger(); see(event.clear()); event.trigger();`,
  pausing: `animate(); await displayFrames(3); see(spector.pause()); await displayFrames(2); const at = count;
    await displayFrames(3); see(count - at); see(spector.playNextFrame()); await displayFrames(4); see(count - at);
    spector.captureCanvas(gl.canvas); await next(spector.onCapture); await displayFrames(3); see(count - at);
    see(spector.play()); await until(() => count > at + 3);`,
  'quick and full captures': `animate();
    for (const flags of [[], [true], [false, true]]) {
      spector.captureNextFrame(gl, ...flags);
      const { commands } = await next(spector.onCapture);
      see((commands[1].VisualState.Attachments ?? []).map(({ src }) => Boolean(src)).includes(true));
    }`,
  'the shape of a capture': `gl.useProgram(newProgram(gl)); spector.startCapture(gl, 10); gl.drawArrays(gl.POINTS, 0, 1);
    const capture = JSON.parse(JSON.stringify(spector.stopCapture()));
    const has = (object, keys) => keys.map((key) => typeof object[key]);
    see(has(capture, ['canvas', 'context', 'commands', 'initState', 'endState', 'startTime', 'endTime', 'analyses', 'frameMemory', 'memory']));
    see(has(capture.commands[0], ['DrawCall', 'BlendState', 'DepthState', 'VisualState', 'stackTrace', 'status', 'text']));
    see(capture.canvas.width, capture.context.version);`,
  'one spied canvas': `const canvas = document.createElement('canvas'); see(spector.spyCanvas(canvas));
    gl = newGl(canvas, 'webgl'); animate(); spector.captureCanvas(canvas); see((await next(spector.onCapture)).context.version);`,
  'one frame in three': `animate(); await displayFrames(2); see(spector.drawOnlyEveryXFrame(3)); await displayFrames(3);
    const at = count; await displayFrames(18); see(Math.round((count - at) / 6), spector.getFps() > 0);`,
  'metadata and shader names': `const program = newProgram(gl, '#define SHADER_NAME water\\n'); gl.useProgram(program);
    const buffer = Object.assign(gl.createBuffer(), { __SPECTOR_Metadata: { name: 'waves', lod: 2 } });
    spector.startCapture(gl, 10); gl.bindBuffer(gl.ARRAY_BUFFER, buffer); gl.drawArrays(gl.POINTS, 0, 1);
    const [bind, draw] = JSON.parse(JSON.stringify(spector.stopCapture())).commands;
    see(bind.commandArguments[1].__SPECTOR_Metadata, draw.DrawCall.shaders.map(({ name }) => name));`,
  'rebuilding a program by its id': `const program = newProgram(gl); gl.useProgram(program);
    program.__SPECTOR_rebuildProgram = (vertex, fragment, done) => { see(vertex, fragment); done(program); };
    spector.startCapture(gl, 10); gl.drawArrays(gl.POINTS, 0, 1);
    const { programStatus } = spector.stopCapture().commands[0].DrawCall; see(programStatus.RECOMPILABLE);
    spector.rebuildProgramFromProgramId(programStatus.program.__SPECTOR_Object_TAG.id, 'v', 'f', (rebuilt) => see(rebuilt === program), see);`,
  'rebuilding a program': `const program = newProgram(gl);
    program.__SPECTOR_rebuildProgram = function (vertex, fragment, done, fail) {
      see(vertex, fragment, this === program); vertex === 'bad' ? fail('no') : done(program); };
    for (const vertex of ['good', 'bad'])
      see(spector.rebuildProgram(program, vertex, 'f', (rebuilt) => see(rebuilt === program), (message) => see(message)));`,
  'the UI objects': `const view = spector.getResultUI(); see(view === spector.resultView, view === spector.getResultUI());
    see(['display', 'hide', 'addCapture'].map((name) => typeof view[name]), view.display(), view.hide());
    see(['display', 'hide'].map((name) => typeof spector.getCaptureUI()[name]), spector.displayUI());`,
};

test.each(Object.entries(scripts))('%s', async (_name, script) => {
  // spectorjs refuses to spy both on all canvases and on one.
  const spy = script.includes('spyCanvas(') ? '' : 'spector.spyCanvases();';
  const [theirs, ours] = await Promise.all(
    [{ script: '/node_modules/spectorjs/dist/spector.bundle.js' }, {}].map(async (options) =>
      evaluate((await pages.open(options)).page, `${spy} ${prelude} ${script}; return seen;`),
    ),
  );
  expect(theirs).not.toEqual([]);
  expect(ours).toEqual(theirs);
});
