import { expect, test } from 'vitest';
import { glb, gltf, plainPng } from '../../../test/support/models.ts';
import { inspectModel } from './inspect.ts';

const json = (value: unknown) => Buffer.from(JSON.stringify(value));
const binary = glb(plainPng([0, 0, 0]));

test('the files that a model needs are listed as paths', () => {
  expect(inspectModel(json(gltf('a%20b\\c.png', 'a.bin')), '.gltf').files).toEqual(['a.bin', 'a b/c.png']);
  expect(inspectModel(binary, '.glb').files).toEqual([]);
});

test.each([
  ['.glb', 'it is empty', Buffer.alloc(0)],
  ['.glb', `it has 99 of its ${binary.length} bytes`, binary.subarray(0, 99)],
  ['.glb', 'not a GLB file', json(gltf('a.png'))],
  ['.glb', 'Git LFS pointer', Buffer.from('version https://git-lfs.github.com/spec/v1')],
  ['.gltf', 'Rename it to .glb', binary],
  ['.gltf', 'cut short', json(gltf('a.png')).subarray(0, 50)],
  ['.gltf', 'glTF version 1.0', json({ asset: { version: '1.0' } })],
  ['.gltf', '"images" is not a list', json({ ...gltf('a.png'), images: [null] })],
  ['.babylon', 'not a .babylon scene', json(gltf('a.png'))],
  ['.blend', 'not a Blender file', binary],
])('a bad %s file: %s', (format, cause, bytes) => expect(() => inspectModel(bytes, format)).toThrow(cause));
