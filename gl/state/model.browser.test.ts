import { describe, expect, test } from 'vitest';
import { analyse, CommandStatus } from '../../analysis/frame.ts';
import { askBrowser, disagreements, mendQueries } from '../../test/support/model-oracle.ts';
import { randomCalls } from '../../test/support/random-calls.ts';
import { newContext, record, replay } from '../../test/support/record.ts';

const cases = [1, 2].flatMap((version) => [1, 2].map((seed) => ({ version, seed })));

describe.each(cases)('WebGL$version, seed $seed', ({ version, seed }) => {
  test("the state model agrees with the browser's own queries on random calls, invalid ones included", () => {
    expect(disagreements(newContext(version, { stencil: seed > 1 }, 16), seed, 3, 400)).toEqual([]);
  });

  test('replaying without the calls marked redundant gives the same pixels and end state', () => {
    const gl = newContext(version, { stencil: true }, 16);
    const random = randomCalls(gl, seed + 100, { afterCall: (name, args) => mendQueries(gl, name, args) });
    random.run(300);
    const capture = record(gl, () => random.run(600), 'none');
    const isRedundant = (id) => analyse(capture).status(id) === CommandStatus.Redundant;
    // A call that does nothing keeps the ids of the rest.
    const commands = capture.commands.map((command, id) =>
      isRedundant(id) ? { ...command, name: 'flush', args: [] } : command,
    );
    expect(analyse(capture).statistics.statuses.Redundant).toBeGreaterThan(50);

    const [whole, lean] = [capture, { ...capture, commands }].map((each) => {
      const replayer = replay(each);
      const pixels = replayer.finalImage();
      const { initialState, objects } = askBrowser(replayer.gl, []).capture;
      return { pixels, initialState, objects };
    });
    expect(Object.keys(whole.initialState).length).toBeGreaterThan(20);
    expect(lean).toEqual(whole);
  });
});
