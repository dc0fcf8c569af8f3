/** Serves a page that shows a model, or runs a playground, in Babylon.js. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, join } from 'node:path';
import { messageOf } from '../../../capture/wording.ts';
import { built } from '../../built.ts';
import type { ModelPlan, ScenePlan } from '../../in-browser/scene/plan.ts';
import type { Reporter } from '../../reporter.ts';
import { folderHandler } from '../../server/folder.ts';
import { refuse, serveOnLoopback, type Handler, type LocalServer } from '../../server/loopback.ts';
import { isAddress } from '../download.ts';
import { loadBabylon, type Babylon } from './babylon.ts';

/** A playground's source, by path. */
export interface Code {
  entry: string;
  files: Record<string, string>;
}

export interface SceneOptions extends Reporter {
  /** The folder from which to look for Babylon.js. */
  near: string;
  engine?: ScenePlan['engine'];
  signal?: AbortSignal;
}

type Subject = { model: ModelPlan } | { code: Code; functionToCall?: string; base?: string };

export const sceneIsReady = '__framelensScene.ready';
const own = '/__framelens/';
let hasAdvised = false;

export function encodedPath(path: string): string {
  return path.split(/[\\/]/).map(encodeURIComponent).join('/');
}

function send(response: ServerResponse, type: string, body: string | Buffer): void {
  response.writeHead(200, { 'content-type': type }).end(body);
}

function pageOf(plan: ScenePlan, { packages }: Babylon): string {
  const imports = [...packages.keys()].flatMap((part) => [
    [`@babylonjs/${part}`, part === 'havok' ? `${own}@babylonjs/havok/lib/esm/HavokPhysics_es.js` : `${own}babylon.js`],
    [`@babylonjs/${part}/`, `${own}@babylonjs/${part}/`],
  ]);
  const json = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');
  return `<!doctype html>
<meta charset="utf-8">
<link rel="icon" href="data:,">
<style>html, body, canvas { display: block; margin: 0; width: 100%; height: 100%; outline: none; }</style>
<canvas id="renderCanvas"></canvas>
<script type="importmap">${json({ imports: Object.fromEntries(imports) })}</script>
<script type="application/json" id="plan">${json(plan)}</script>
<script src="${own}scene-page.js"></script>`;
}

async function asJavaScript(path: string, text: string, { esbuild }: Babylon): Promise<string> {
  if (!/\.m?ts$/i.test(path)) return text;
  if (!esbuild) throw new Error(`${path} is TypeScript, which needs esbuild. Run "npm install --save-dev esbuild".`);
  const result = await esbuild.transform(text, { loader: 'ts', sourcefile: path }).catch((error: unknown) => {
    throw new Error(messageOf(error).replace(/\s*\n/g, ' '));
  });
  return result.code;
}

/** The engine, and the decoders that it would otherwise fetch from its CDN. */
function babylonHandler({ packages, module, isBundled }: Babylon): Handler {
  const assets = ['Draco', 'Basis', 'meshopt'].map((name) => join(packages.get('core')!, 'assets', name));
  const decoders = folderHandler(...assets.filter(existsSync));
  const folders = new Map([...packages].map(([part, folder]) => [part, folderHandler(folder)]));
  return async (request, response) => {
    const path = request.url!.slice(own.length);
    const [, part, rest] = /^@babylonjs\/([\w-]+)(\/.*)/.exec(path) ?? [];
    if (path === 'scene-page.js')
      return send(response, 'text/javascript', await readFile(built(`cli/in-browser/${path}`)));
    if (path === 'babylon.js') return send(response, 'text/javascript', module);
    if (!folders.has(part)) return decoders(Object.assign(request, { url: `/${basename(path)}` }), response);
    if (part !== 'havok' && (isBundled || !rest.endsWith('.js'))) {
      return send(response, 'text/javascript', `export * from '${own}babylon.js';`);
    }
    return folders.get(part)!(Object.assign(request, { url: rest }), response);
  };
}

/** Files on another server come through ours, so that they need no CORS headers. */
function rootsHandler(roots: string[]): Handler {
  const folders = roots.filter((root) => !isAddress(root) && existsSync(root));
  const [local, remote] = [folderHandler(...folders), roots.find(isAddress)?.replace(/\/$/, '')];
  return async (request, response) => {
    const path = decodeURIComponent(request.url!.replace(/\?.*/s, ''));
    if (!remote || folders.some((folder) => existsSync(join(folder, path)))) return local(request, response);
    const leaving = new AbortController();
    response.once('close', () => leaving.abort());
    const answer = await fetch(remote + request.url, { signal: leaving.signal }).catch(() => undefined);
    if (!answer?.ok) return refuse(response, answer?.status ?? 502, `${remote} did not give this file.`);
    send(
      response,
      answer.headers.get('content-type') ?? 'application/octet-stream',
      Buffer.from(await answer.arrayBuffer()),
    );
  };
}

/** `roots` are the folders, and at most one address, that hold the scene's files. */
export async function serveScene(subject: Subject, roots: string[], options: SceneOptions): Promise<LocalServer> {
  const babylon = await loadBabylon(options.near, 'model' in subject && subject.model.format !== '.babylon');
  if (!babylon.isBundled && !hasAdvised)
    options.notice?.('Babylon.js loads much faster with "npm install --save-dev esbuild".');
  hasAdvised = true;

  const modules = new Map<string, string>();
  const plan: ScenePlan = { own, engine: options.engine ?? {} };
  if ('model' in subject) plan.model = subject.model;
  else {
    const { code, functionToCall, base } = subject;
    for (const [path, text] of Object.entries(code.files))
      modules.set(`/${encodedPath(path)}`, await asJavaScript(path, text, babylon));
    const url = `/${encodedPath(code.entry)}`;
    const usesHavok = babylon.packages.has('havok') && /Havok|\bHK\b/.test([...modules.values()].join());
    plan.script = { name: code.entry, url, code: modules.get(url)!, functionToCall, base, usesHavok };
  }
  const [engine, files] = [babylonHandler(babylon), rootsHandler(roots)];
  return serveOnLoopback((request, response) => {
    const path = request.url!.replace(/\?.*/s, '');
    const module = ['', '.js', '.ts'].map((ending) => modules.get(path + ending)).find((text) => text !== undefined);
    if (path === '/') send(response, 'text/html', pageOf(plan, babylon));
    else if (module !== undefined) send(response, 'text/javascript', module);
    else return (path.startsWith(own) ? engine : files)(request, response);
  });
}
