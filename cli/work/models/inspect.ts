/** Finds what is wrong with a model file before a browser is started for it, and in plainer words than a loader's. */
import { unescape } from 'node:querystring';
import { messageOf } from '../../../capture/wording.ts';
import { decodeText } from '../../text-file.ts';

export interface Inspection {
  /** The files that a glTF model needs, as paths relative to it. */
  files: string[];
}

type Fields = Partial<Record<string, unknown>>;

function jsonIn(bytes: Uint8Array, kind: string): Fields {
  let json: unknown;
  try {
    json = JSON.parse(decodeText(bytes));
  } catch (error) {
    const reason = messageOf(error).replace(/\s+/g, ' ');
    throw new Error(`it is cut short, or is not ${kind} file: its JSON cannot be read (${reason})`, { cause: error });
  }
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw new Error(`it is JSON, but not ${kind} file`);
  return json;
}

function jsonChunk(bytes: Buffer): Uint8Array {
  if (bytes.length < 20) throw new Error('it is cut short, in its header');
  const [version, length, jsonLength] = [4, 8, 12].map((at) => bytes.readUInt32LE(at));
  if (version !== 2) throw new Error(`it is GLB version ${version}. Export it as glTF 2.0`);
  if (length > bytes.length) throw new Error(`it is cut short: it has ${bytes.length} of its ${length} bytes`);
  return bytes.subarray(20, 20 + jsonLength);
}

function listIn(json: Fields, name: string): Fields[] {
  const list = json[name] ?? [];
  if (!Array.isArray(list) || list.some((item) => typeof item !== 'object' || !item))
    throw new Error(`its "${name}" is not a list of objects`);
  return list;
}

function inspectGltf(json: Fields): Inspection {
  const version = (json.asset as Fields | undefined)?.version;
  if (version === undefined) throw new Error('it is JSON, but not a glTF file: it has no asset.version');
  if (!/^2(\.|$)/.test(String(version)))
    throw new Error(`it is glTF version ${String(version)}. Export it as glTF 2.0`);
  const uris = [...listIn(json, 'buffers'), ...listIn(json, 'images')].map(({ uri }) => uri);
  const local = uris.filter((uri): uri is string => typeof uri === 'string' && !/^(data|https?):/i.test(uri));
  return { files: [...new Set(local.map((uri) => unescape(uri.replaceAll('\\', '/'))))] };
}

/** Throws the end of a sentence: "it is cut short". */
export function inspectModel(bytes: Buffer, format: string): Inspection {
  const start = bytes.toString('latin1', 0, 40);
  if (bytes.length === 0) throw new Error('it is empty');
  if (start.startsWith('version https://git-lfs')) throw new Error('it is a Git LFS pointer. Run "git lfs pull"');
  if (format === '.blend') {
    const isCompressed = bytes.length > 4 && (bytes.readUInt16BE() === 0x1f8b || bytes.readUInt32LE() === 0xfd2fb528);
    if (!start.startsWith('BLENDER') && !isCompressed) throw new Error('it is not a Blender file');
    return { files: [] };
  }
  if (format === '.babylon') {
    const json = jsonIn(bytes, 'a .babylon');
    if (!('meshes' in json || 'particleSystems' in json) || 'asset' in json)
      throw new Error('it is JSON, but not a .babylon scene with meshes');
    listIn(json, 'meshes');
    return { files: [] };
  }
  if (start.startsWith('glTF') !== (format === '.glb')) {
    throw new Error(
      format === '.glb' ? 'it is not a GLB file, which starts with "glTF"' : 'it is a GLB file. Rename it to .glb',
    );
  }
  return inspectGltf(jsonIn(format === '.glb' ? jsonChunk(bytes) : bytes, 'a glTF'));
}
