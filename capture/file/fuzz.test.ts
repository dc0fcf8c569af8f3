/** Each mutated file opens, and then survives everything that reads a capture, or is refused with a CaptureError. */
import { gzipSync, strToU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { diffCaptures } from '../../analysis/diff.ts';
import { describeCommand, formatSlot } from '../../analysis/format.ts';
import { analyse } from '../../analysis/frame.ts';
import { objectName } from '../../analysis/names.ts';
import { findProblems } from '../../analysis/problems.ts';
import { passGraph, resourcesOf } from '../../analysis/resources.ts';
import { searchCommands } from '../../analysis/search.ts';
import { spectorJson } from '../../analysis/spector/export.ts';
import { spectorView } from '../../analysis/spector/view.ts';
import { edited, fixture, open, seeded, spectorText } from '../../test/support/files.ts';
import { CaptureError } from '../error.ts';
import { withoutContents, withoutUrls } from '../strip.ts';

const runs = Number(process.env.FUZZ_RUNS ?? 120);
const ours = fixture('version-1.framelens');
const whole = await open(ours);
// The driver's translations are most of the file and nothing reads into them.
const theirs = JSON.stringify(JSON.parse(spectorText(2)), (key, value) => (key === 'translatedSource' ? '' : value));

const oddValues = [
  null,
  true,
  0,
  1,
  4,
  -1,
  0.5,
  65_536,
  2 ** 31 - 1,
  2 ** 53,
  1e308,
  '',
  'constructor',
  '__proto__',
  [],
  [[]],
  [1, 'a'],
  {},
  { object: 0 },
  { object: 5 },
  { fields: {} },
  { opaque: '' },
  { $: 'NaN' },
  { $: 'undefined' },
  { $: 'Uint8Array', index: 0 },
];

function mutateJson(root, random) {
  const places = [];
  const walk = (holder) => {
    for (const key of Object.keys(holder)) {
      places.push([holder, key]);
      if (holder[key] && typeof holder[key] === 'object') walk(holder[key]);
    }
  };
  walk(root);
  for (let count = 1 + random(4); count > 0; count--) {
    const [[holder, key], [otherHolder, otherKey]] = [0, 1].map(() => places[random(places.length)]);
    const choice = random(6);
    if (choice === 0 && Array.isArray(holder)) holder.splice(Number(key), 1);
    else if (choice === 0) delete holder[key];
    else holder[key] = structuredClone(choice === 1 ? otherHolder[otherKey] : oddValues[random(oddValues.length)]);
  }
}

function mutateBytes(original: Uint8Array, random) {
  const bytes = original.slice();
  // A zip's structure is at its end.
  const place = () => (random(2) ? random(bytes.length) : bytes.length - 1 - random(700));
  for (let count = 1 + random(3); count > 0; count--) {
    const at = place();
    if (random(2)) bytes[at] ^= 1 << random(8);
    else bytes.fill([0, 0xff, 0x22, 0x5b][random(4)], at, at + 1 + random(8));
  }
  return random(8) ? bytes : bytes.subarray(0, place());
}

function useEverything(capture) {
  const analysis = analyse(capture);
  expect(analysis.statistics.commands).toBe(capture.commands.length);
  capture.commands.forEach((_, id) => [
    describeCommand(capture, id),
    analysis.rejection(id),
    analysis.drawDetails(id),
    analysis.targetOf(id),
  ]);
  capture.objects.forEach((object, id) => [
    objectName(capture, id),
    Object.entries(object.state).map(([slot, value]) => formatSlot(capture, slot, value)),
  ]);
  void [analysis.markerGroups, analysis.stateGroups(-1), withoutUrls(withoutContents(capture))];
  void [
    findProblems(capture),
    resourcesOf(capture),
    passGraph(capture),
    searchCommands(capture, 'a'),
    diffCaptures(whole, capture),
  ];
  JSON.parse([...spectorJson(spectorView({ capture }))].join(''));
}

const parts = Object.keys(unzipSync(ours)).filter((name) => name.endsWith('.json'));
const likelier = [
  ...parts,
  ...Array(5).fill(['capture/objects/0.json', 'capture/commands/0.json', 'capture.json']).flat(),
];
const gzipped = gzipSync(strToU8(theirs));

test.for([
  ['the bytes of a .framelens file', (random) => mutateBytes(ours, random)],
  [
    'the JSON in a .framelens file',
    (random) => edited(ours, likelier[random(likelier.length)], (json) => mutateJson(json, random)),
  ],
  ['the bytes of a Spector.js file', (random) => mutateBytes(random(3) ? strToU8(theirs) : gzipped, random)],
  [
    'the values in a Spector.js file',
    (random) => {
      const json = JSON.parse(theirs);
      mutateJson(json, random);
      return JSON.stringify(json);
    },
  ],
])('mutating %s', { timeout: runs * 1000 }, async ([, mutate]) => {
  const forbidden = (['fetch', 'eval', 'Function'] as const).map((name) => vi.spyOn(globalThis, name));
  onTestFinished(() => void vi.restoreAllMocks());
  const failures = [];
  let opened = 0;
  for (let seed = 0; seed < runs; seed++) {
    try {
      useEverything(await open(mutate(seeded(seed))));
      opened++;
    } catch (error) {
      if (!(error instanceof CaptureError))
        failures.push(`seed ${seed}: ${error.stack.split('\n').slice(0, 4).join(' ')}`);
    }
  }
  expect(failures).toEqual([]);
  for (const spy of forbidden) expect(spy).not.toHaveBeenCalled();
  expect(opened).toBeGreaterThan(0);
});
