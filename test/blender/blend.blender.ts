import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { framelens, readPng, runProgram, scratchFolder } from '../support/cli.ts';
import { open } from '../support/files.ts';
import { babylon, hueOf, inline, plainPng, writeFiles } from '../support/models.ts';
import { validate } from '../support/validate.ts';

const scratch = scratchFolder();
const blender = (...args: string[]) =>
  runProgram(process.env.FRAMELENS_BLENDER ?? 'blender', ['--background', ...args], { cwd: scratch() });

beforeAll(async () => {
  Object.assign(process.env, { BLENDER_USER_CONFIG: scratch('preferences'), BLENDER_USER_SCRIPTS: scratch('scripts') });
  for (const folder of ['preferences', 'scripts']) mkdirSync(scratch(folder));
  writeFiles(scratch(), { 'art/textures/green.png': plainPng([0, 255, 0]) });
  const made = await blender('--python-exit-code', '1', '--python', join(import.meta.dirname, 'make-scene.py'));
  expect(made.status, made.stderr).toBe(0);

  // Opened in the ordinary way, the file does run its script.
  rmSync(scratch('script-ran'), { force: true });
  await blender(scratch('art/beside.blend'));
  rmSync(scratch('script-ran'));
});

test("capture uses Blender's glTF export, runs no embedded script, and goes on after a bad file", async () => {
  writeFiles(scratch(), { 'art/cut.blend': readFileSync(scratch('art/beside.blend')).subarray(0, 5000) });
  const before = readdirSync(scratch('art'));
  const flags = ['-o', 'out', '-j', '2', '--size', '64x48', '--timeout', '400', '--json'];
  const { status, stdout } = await framelens(['capture', 'art', ...flags], { cwd: scratch() });
  expect(JSON.parse(stdout)).toMatchObject([
    { file: 'out/beside.framelens', draws: 1 },
    { error: expect.stringContaining('cut.blend: Blender could not export it') },
    { file: 'out/packed é.framelens', draws: 1 },
  ]);
  expect(status).toBe(2);
  for (const name of readdirSync(scratch('out'))) {
    const { rgba } = (await open(readFileSync(scratch('out', name)))).finalImage!;
    expect(hueOf(rgba.subarray((24 * 64 + 32) * 4))).toBe('green');
  }
  expect(existsSync(scratch('script-ran'))).toBe(false);
  expect(readdirSync(scratch('art'))).toEqual(before);
});

test('validate uses the Babylon.js add-on where it is installed', async () => {
  const scene = JSON.stringify(babylon({ name: 'blue.png', base64String: inline(plainPng([0, 0, 255])) }));
  const standIn = `bl_info = {'name': 'Stand-in', 'blender': (2, 80, 0)}
import bpy
class Export(bpy.types.Operator):
    bl_idname = 'export.bjs'
    bl_label = 'Export'
    filepath: bpy.props.StringProperty()
    def execute(self, context):
        with open(self.filepath, 'w') as file:
            file.write(${JSON.stringify(scene)})
        return {'FINISHED'}
def register():
    bpy.types.World.inlineTextures = bpy.props.BoolProperty()
    bpy.utils.register_class(Export)
`;
  writeFiles(scratch(), { 'scripts/addons/babylon_js/__init__.py': standIn });
  const { report } = await validate(
    scratch(),
    { width: 64, height: 48, tests: [{ title: 'cube', model: 'art/beside.blend' }] },
    '--update',
  );
  expect(report.tests).toMatchObject([{ failures: [], notes: [], status: 'updated' }]);
  expect(hueOf(readPng(scratch('Results/cube.png')).at(32, 24))).toBe('blue');
  expect(existsSync(scratch('script-ran'))).toBe(false);
});
