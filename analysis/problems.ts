/** What is wrong with a frame, as far as that can be told with no GL. */
import type { Capture } from '../capture/model.ts';
import { analyse, orNothing } from './frame.ts';
import { passGraphSteps } from './pass-graph.ts';
import { slowCalls, unreadPass } from './problems/costs.ts';
import { missingBuffers, textureFaults } from './problems/draws.ts';
import { refusedCalls } from './problems/errors.ts';
import { argumentFaults } from './problems/numbers.ts';
import { rangeFaults } from './problems/ranges.ts';
import { Report, type Check } from './problems/report.ts';
import type { Problem } from './problems/rules.ts';
import { blockFaults, unsetUniforms } from './problems/uniforms.ts';
import { Job, portion, stepThrough, type Steps } from './slices.ts';

export { problemRules, type Problem, type ProblemRule } from './problems/rules.ts';

/** In command order. `errors` is what replay found, by command id; without it the state model says which calls fail. */
export function findProblems(capture: Capture, errors?: ReadonlyMap<number, number>): Problem[] {
  return new Job(problemSteps(capture, errors)).finish();
}

export function* problemSteps(capture: Capture, errors?: ReadonlyMap<number, number>): Steps<Problem[]> {
  const analysis = analyse(capture);
  const report = new Report();
  const checks: Check[] = [refusedCalls(errors), argumentFaults, slowCalls];
  // These judge by what objects lack, which a Spector.js file does not say.
  const drawChecks: Check[] = analysis.isPartial ? [] : [textureFaults, rangeFaults, missingBuffers, blockFaults()];
  if (!analysis.isPartial) checks.push(unsetUniforms());

  const { passes, unread } = yield* portion(passGraphSteps(capture), 0, 0.4);
  const examine = (id: number): void => {
    const call = analysis.callOf(id);
    if (!call) return;
    const subject = { analysis, id, call, state: analysis.stateBefore(id) };
    for (const check of call.spec.op === 'draw' ? [...checks, ...drawChecks] : checks) {
      orNothing(() => {
        for (const finding of check(subject)) report.add(subject, finding);
      });
    }
  };
  yield* portion(stepThrough(capture.commands.length, examine), 0.4, 1);

  for (const pass of analysis.isPartial ? [] : unread.map((index) => passes[index])) {
    const id = pass.paints.find((paint) => analysis.callOf(paint)?.spec.op === 'draw') ?? pass.paints[0];
    if (!pass.target.incomplete) report.add({ id, call: analysis.callOf(id)! }, unreadPass(analysis.stateBefore(id), pass));
  }
  return report.finish();
}
