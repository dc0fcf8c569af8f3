/** Runs a playground: a plain script or a module that has a createScene. */
import type { Engine, Scene } from '@babylonjs/core/index.js';
import type { Babylon, ScriptPlan } from './plan.ts';

type Maker = (engine: Engine, canvas: HTMLCanvasElement) => Scene | Promise<Scene>;
type Found = Maker & { CreateScene?: Maker };

const usualNames = ['createScene', 'CreateScene', 'createscene', 'delayCreateScene', 'Playground'];

async function findMaker({ name, url, code, functionToCall }: ScriptPlan): Promise<Found> {
  const names = functionToCall ? [functionToCall] : usualNames;
  let candidates: unknown[];
  if (/^\s*(export\s|import[\s{*"'])|;\s*export\s/m.test(code)) {
    const module = await import(/* @vite-ignore */ url);
    candidates = [...names, 'default'].map((each) => module[each]);
  } else {
    const lookUps = names.map((each) => `typeof ${each} === 'undefined' ? undefined : ${each}`);
    candidates = await globalThis.eval(
      `(async () => {${code}\n;return [${lookUps}]})()\n//# sourceURL=${new URL(url, location.href)}`,
    );
  }
  const found = candidates.find((candidate) => typeof candidate === 'function');
  if (!found) throw new Error(`${name} defines no ${names[0]} function`);
  return found as Found;
}

export async function runPlayground(babylon: Babylon, engine: Engine, plan: ScriptPlan): Promise<Scene> {
  if (plan.base) babylon.Tools.BaseUrl = plan.base;
  if (plan.usesHavok) {
    const havok = '@babylonjs/havok';
    const { default: HavokPhysics } = await import(/* @vite-ignore */ havok);
    Object.assign(globalThis, { HavokPhysics, HK: await HavokPhysics() });
  }
  const maker = await findMaker(plan);
  const canvas = engine.getRenderingCanvas()!;
  const scene = await (maker.CreateScene ? maker.CreateScene(engine, canvas) : maker(engine, canvas));
  if (scene instanceof babylon.Scene) return scene;
  throw new Error(`${plan.functionToCall ?? 'createScene'} did not return a scene`);
}
