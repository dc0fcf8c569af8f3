// Scenes that are not the samples, attached by hand and found by the extension.
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { evaluate, usePages } from '../api/pages.ts';
import { launchWithExtension } from '../extension/chrome.ts';
import { bundleApp, captured, drawsFound, drawsOf, namesOf, passesOf, pathOf, pathsFound } from './pages.ts';

const pages = usePages();
beforeAll(async () => void pages.server.add('/app.js', await bundleApp('engines-app.js')));

async function open(setUp: string) {
  const { page, errors } = await pages.open();
  page.on('console', (message) => /^Framelens (met|could not)/.test(message.text()) && errors.push(message.text()));
  await page.addScriptTag({ url: '/app.js' });
  await evaluate(page, setUp);
  return { page, errors };
}

const frame = 'record(zoo.canvas, zoo.render)';
const countsFound = (capture, text: string) => drawsFound(capture, text).map((id) => capture.commands[id].args[1]);

test('Babylon.js: every draw has its scene, pass and mesh, and detaching leaves nothing', async () => {
  const { page, errors } = await open(`
    window.zoo = babylonZoo();
    window.methods = () => [B.Mesh.prototype.render, B.Scene.prototype.render, B.Engine.prototype.drawElementsType];
    window.before = methods();
    window.detach = [attachBabylon(zoo.scene), attachBabylon(zoo.scene), attachBabylon(zoo.overlay)];
    zoo.disc('Latecomer', 10);
    await zoo.ready(); await zoo.ready();`);
  const capture = await captured(page, frame);
  const [left, right] = ['Scene 1 / Camera (Left)', 'Scene 1 / Camera (Right)'];
  const inBoth = (path: string) => [`${left} / ${path}`, `${right} / ${path}`];

  expect(pathsFound(capture, 'Box 1').sort()).toEqual(
    [...inBoth('Box 1'), `${left} / Shadow map (Sun) / Box 1`].sort(),
  );
  expect(new Set(countsFound(capture, 'Box 1'))).toEqual(new Set([9]));
  expect(pathsFound(capture, 'Box 12')).toEqual(['Scene 1 / Render target (Mirror) / Box 12', ...inBoth('Box 12')]);
  expect(pathsFound(capture, 'Sun')).toEqual([`${left} / Render target (Halo) / Sun`, ...inBoth('Sun')]);
  expect(pathsFound(capture, 'Elm')).toEqual(inBoth('Tree / Instances: Oak, Elm'));
  expect(pathsFound(capture, 'Oak')).toContain(`${left} / Shadow map (Sun) / Tree / Instances: Oak`);
  for (const name of ['Twin', 'Mirrored', 'Grass', 'Latecomer'])
    expect(pathsFound(capture, name)).toEqual(inBoth(name));
  expect(countsFound(capture, 'Flag')).toEqual([12, 12, 12, 12]);
  expect(pathsFound(capture, 'Badge')).toEqual(['Scene 2 / Camera (Flat) / Badge']);
  const paths = drawsOf(capture).map((id) => pathOf(capture, id));
  expect(paths).toEqual(expect.arrayContaining([`${right} / Copy`, `${left} / Layer (Halo)`]));
  expect(paths.filter((path) => path.split(' / ').length < 3)).toEqual([]);

  expect(namesOf(capture, 'buffer')).toEqual(expect.arrayContaining(['Box 1, Twin position', 'Flag indices']));
  expect(namesOf(capture, 'texture')).toEqual(expect.arrayContaining(['Box 1 paint diffuse', 'Shadow map (Sun)']));
  expect(namesOf(capture, 'program')).toEqual(expect.arrayContaining(['Grass paint', 'Copy']));
  expect(passesOf(capture)).toEqual(
    expect.arrayContaining(['Shadow map (Sun)', 'Render target (Mirror)', 'Copy input']),
  );

  await evaluate(page, 'detach[1](); detach[1](); zoo.overlay.dispose()');
  expect(pathsFound(await captured(page, frame), 'Twin')).toEqual(['Camera (Left) / Twin', 'Camera (Right) / Twin']);
  expect(await evaluate(page, 'return spector.scene === zoo.scene && spector.engine === zoo.engine')).toBe(true);
  const copies = `return ['Grass', 'Oak'].map((name) => spector.spawn(name, 1, 2, 3))
    .map((copy) => [copy.name, copy.thinInstanceCount ?? copy.sourceMesh.name, copy.position.asArray()])`;
  expect(await evaluate(page, copies)).toEqual([
    ['Grass copy', 2, [1, 2, 3]],
    ['Oak copy', 'Tree', [1, 2, 3]],
  ]);
  await expect(evaluate(page, 'spector.showColliders()')).rejects.toThrow('does not use Physics V2');

  await evaluate(page, 'detach[0]()');
  const plain = await captured(page, frame);
  expect([plain.markers, namesOf(plain, 'buffer')]).toEqual([[], []]);
  expect(await evaluate(page, 'return [methods().every((each, at) => each === before[at]), spector.scene]')).toEqual([
    true,
    undefined,
  ]);
  await expect(evaluate(page, 'attachBabylon(zoo.engine)')).rejects.toThrow('attach takes a Babylon.js Scene');
  await expect(evaluate(page, "attachBabylon(zoo.scene, { colliders: { Car: 'red' } })")).rejects.toThrow('not "red"');
  expect(errors).toEqual([]);
});

test('three.js: the scene alone is enough, from its first frame, and its own callback still runs', async () => {
  const { page, errors } = await open(`
    window.zoo = threeZoo();
    window.render = zoo.renderer.render;
    window.detach = attachThree(zoo.scene);
    window.calls = 0;
    zoo.scene.onBeforeRender = window.own = () => calls++;
    zoo.disc('Latecomer', 11);`);
  for (let turn = 0; turn < 2; turn++) {
    const capture = await captured(page, frame);
    const places = ['Shadow map (Sun) / Box 1', 'Shadow map (Moon) / Box 1', 'Box 1'];
    expect(pathsFound(capture, 'Box 1')).toEqual(places.map((place) => `Camera (Eye) / ${place}`));
    const counts = {
      'Box 1': [9, 9, 9],
      Twin: [9],
      'Box 12': [12],
      Grass: [21],
      Flag: [12, 12],
      Worm: [27],
      Car: [30],
      Latecomer: [33],
    };
    for (const [name, expected] of Object.entries(counts)) expect(countsFound(capture, name), name).toEqual(expected);
    expect(pathOf(capture, drawsOf(capture).at(-1)!)).toBe('CopyShader');
    expect(namesOf(capture, 'buffer')).toEqual(
      expect.arrayContaining(['Box 1, Twin position', 'Grass instanceMatrix', 'Flag indices']),
    );
    expect(namesOf(capture, 'texture')).toEqual(
      expect.arrayContaining(['Box 1 paint map', 'Worm bones', 'Shadow map (Moon) depth']),
    );
    expect(passesOf(capture)).toContain('Shadow map (Sun)');
  }

  const commands = `zoo.scene.getObjectByName('Car').position.set(5, 5, 5);
    const part = spector.tp(zoo.scene.getObjectByName('Car').children[0].name = 'Wheel', 1, 2, 3);
    spector.objects.Worm.userData.self = spector.objects.Worm.userData;
    const copy = spector.spawn('Worm', 0, 1, 0);
    return [part.position.toArray(), copy.name, copy.skeleton.bones[0] === copy.children[0], spector.engine === zoo.renderer,
      spector.inspect('Wheel').position, spector.list('cameras').map(({ name }) => name)]`;
  expect(await evaluate(page, commands)).toEqual([[-4, -3, -2], 'Worm copy', true, true, [1, 2, 3], ['Eye']]);

  await evaluate(page, 'detach()');
  expect((await captured(page, frame)).markers).toEqual([]);
  expect(
    await evaluate(page, 'return [calls, zoo.scene.onBeforeRender === own, zoo.renderer.render === render]'),
  ).toEqual([3, true, true]);
  await expect(evaluate(page, 'attachThree(zoo.renderer)')).rejects.toThrow('attach takes a three.js Scene');
  expect(errors).toEqual([]);
});

test('the extension finds bundled engines by itself, even where eval is forbidden', async () => {
  const browser = await launchWithExtension();
  onTestFinished(() => browser.close());
  pages.server.add('/start.js', 'window.zoos = [babylonZoo(), threeZoo()]; window.leaks = "_gl" in {};');
  const body = '<!doctype html><body><script src="/app.js"></script><script src="/start.js"></script>';
  const headers = { 'content-security-policy': "script-src 'self'" };
  const page = await browser.openArmed(pages.server.add('/found', { body, headers }));
  await evaluate(page, 'await zoos[0].ready(); await zoos[0].ready(); zoos[1].render();');

  const found = (index: number) => captured(page, `record(zoos[${index}].canvas, zoos[${index}].render)`);
  expect(pathsFound(await found(0), 'Badge')).toEqual(['Scene 2 / Camera (Flat) / Badge']);
  expect(pathsFound(await found(1), 'Twin')).toEqual(['Camera (Eye) / Twin']);
  const facts =
    'return [leaks, spector.scene === zoos[1].scene, spector.objects.Oak === zoos[0].scene.getMeshByName("Oak")]';
  expect(await evaluate(page, facts)).toEqual([false, true, true]);
});
