/** Playgrounds from a snippet server. A saved revision never changes, so the cache never expires. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../../capture/wording.ts';
import * as v from 'valibot';
import { prepareOutput, writeAtomically } from '../../files.ts';
import { download } from '../download.ts';
import type { Code } from '../models/scene-site.ts';
import type { Config } from './config.ts';

const json = v.pipe(v.string(), v.parseJson());
const answer = v.pipe(
  json,
  v.object({ jsonPayload: v.pipe(json, v.object({ code: v.string(), unicode: v.nullish(v.string()) })) }),
);
const manifest = v.pipe(json, v.object({ entry: v.string(), files: v.record(v.string(), v.string()) }));

/** Older playgrounds are one script. Newer ones are a list of modules. */
function codeIn(text: string): Code | undefined {
  const parsed = v.safeParse(answer, text);
  if (!parsed.success) return undefined;
  const { code: plain, unicode } = parsed.output.jsonPayload;
  const code = unicode ? Buffer.from(unicode, 'base64').toString() : plain;
  const project = v.safeParse(manifest, code);
  if (project.success) return Object.hasOwn(project.output.files, project.output.entry) ? project.output : undefined;
  const entry = /\bstatic\s+CreateScene\s*\(\w+\s*:/.test(code) ? 'playground.ts' : 'playground.js';
  return { entry, files: { [entry]: code } };
}

export async function fetchSnippet(
  playgroundId: string,
  { snippetUrl, snippetCache }: Config,
  signal?: AbortSignal,
): Promise<Code> {
  const [, id, revision = '0'] = /^(?:https?:[^#]*)?#?([\w-]+)(?:#(\d+))?$/.exec(playgroundId) ?? [];
  if (!id) throw new Error(`${playgroundId} is not a playgroundId. One looks like #ABC123#4.`);
  const cached = join(snippetCache, `${id}.${revision}.json`);
  const known = codeIn(await readFile(cached, 'utf8').catch(() => ''));
  if (known) return known;

  const url = `${snippetUrl.replace(/\/+$/, '')}/${id}/${revision}`;
  const text = await download(url, signal).then(String, (error: unknown) => {
    throw new Error(`Playground ${playgroundId} is not in the cache. ${messageOf(error)}`);
  });
  const code = codeIn(text);
  if (!code) throw new Error(`${url} did not answer with a playground. Check the playgroundId and the snippetUrl.`);
  await prepareOutput(cached);
  await writeAtomically(cached, [text]);
  return code;
}
