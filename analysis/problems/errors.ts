/** Calls that the browser refuses. */
import { GL } from '../../gl/constants.ts';
import { enumName } from '../../gl/enum-names.ts';
import { currentProgram, idOf } from '../../gl/state/lookup.ts';
import { describeCommand } from '../format.ts';
import { rangeFaults } from './ranges.ts';
import type { Check, Finding, Subject } from './report.ts';

const meanings: Record<number, string> = {
  [GL.INVALID_ENUM]: 'an enum is not one that it takes here',
  [GL.INVALID_VALUE]: 'a number is out of range',
  [GL.INVALID_FRAMEBUFFER_OPERATION]: 'the device cannot use this framebuffer',
  [GL.OUT_OF_MEMORY]: 'the device has no memory left for it',
};

/** For an error that the model has no reason for. */
function likelyCause(subject: Subject, error: number): string {
  const { analysis, id, call, state } = subject;
  const program = currentProgram(state);
  if (call.spec.op === 'draw' && error === GL.INVALID_OPERATION && program !== undefined) {
    const [range] = rangeFaults(subject);
    if (range) return `it ${range.text}`;
    return `the likeliest cause is that the outputs of ${state.nameOf(program)} do not match the draw buffers in count or type, or overflow a feedback buffer. Give each draw buffer an output, or leave it out of drawBuffers.`;
  }
  return `${meanings[error] ?? 'the present state does not allow it'}. Check ${describeCommand(analysis.capture, id).text} against the reference.`;
}

/** Where replay has given its errors they decide which calls failed, and the model only says why. */
export function refusedCalls(errors: ReadonlyMap<number, number> | undefined): Check {
  let isExplained = false;
  return function* (subject): Iterable<Finding> {
    const { analysis, id, call } = subject;
    const { thrown, result, link } = analysis.capture.commands[id];
    const rejection = analysis.rejection(id);
    const found = { severity: 'error', object: rejection?.object, isSeparate: true } as const;
    const error = errors ? errors.get(id) : rejection?.error;
    if (thrown !== undefined) yield { ...found, rule: 'exception', text: `throws: ${rejection?.reason}` };
    else if (error) {
      isExplained = true;
      yield {
        ...found,
        rule: rejection?.topic ?? 'gl-error',
        text: `raises ${enumName(error)}: ${rejection?.reason ?? likelyCause(subject, error)}`,
      };
    } else if (rejection?.topic) yield { ...found, rule: rejection.topic, text: `is invalid: ${rejection.reason}` };

    const program = idOf(call.values[0]);
    if (link && !link.linked && program !== undefined) {
      const log = link.infoLog.replace(/[\s\0]+/g, ' ').trim();
      yield {
        ...found,
        rule: 'link-failed',
        object: program,
        text: `cannot link ${subject.state.nameOf(program)}${log && ` (${log})`}. Fix its shaders.`,
      };
    }
    if (call.spec.op !== 'getError' || typeof result !== 'number') return;
    if (result === GL.NO_ERROR) isExplained = false;
    else if (!isExplained) {
      yield {
        ...found,
        rule: 'gl-error',
        text: `gave the page ${enumName(result)}, from a call before the capture or one that fails only on the capturing device. Capture from the first call to find it.`,
      };
    }
  };
}
