/** The parts of a view that need the complete capture, each made from a command's id. */
import type { Capture } from '../../capture/model.ts';
import { groups } from '../../capture/spector/groups.ts';
import { formatFrame } from '../../capture/spector/stacks.ts';
import type { State as Group } from '../../capture/spector/types.ts';
import type { State } from '../../gl/state/types.ts';
import { analyse, type FrameAnalysis } from '../frame.ts';
import { drawCall } from './draw-call.ts';
import { Mentions } from './mentions.ts';
import type { ViewSource } from './source.ts';
import { stateGroup } from './state.ts';
import { commandText } from './text.ts';
import { Visuals } from './visuals.ts';

export class Parts {
  readonly capture: Capture;
  readonly analysis: FrameAnalysis;
  readonly #source: ViewSource;
  readonly #mentions: Mentions;
  readonly #visuals: Visuals;

  constructor(source: ViewSource) {
    this.#source = source;
    this.capture = source.finishNow?.() ?? source.capture;
    this.analysis = analyse(this.capture);
    this.#mentions = new Mentions(this.capture);
    this.#visuals = new Visuals(this.capture, this.#mentions, source.pictures);
  }

  /** The value that a command has under a key. */
  ofCommand(id: number, key: string): unknown {
    const command = this.capture.commands[id];
    const state = (): State => this.analysis.stateAfter(id);
    switch (key) {
      case 'commandArguments':
        return command.args.map((value, index) => this.#mentions.value(command.offsets?.[index] ?? value, state));
      case 'result':
        return this.#mentions.value(command.result, state);
      case 'stackTrace':
        return this.capture.stacks[command.stack ?? -1]?.map(formatFrame) ?? [];
      case 'status':
        return this.analysis.status(id);
      case 'text':
        return commandText(command, this.#mentions);
      case 'VisualState':
        return this.#visuals.visualState(id);
      case 'DrawCall':
        return drawCall(this.analysis.drawDetails(id), {
          state: state(),
          mentions: this.#mentions,
          canRebuild: (program) => this.#source.canRebuild?.(program) ?? false,
          previews: (texture) => this.#visuals.previews(id, texture),
        });
      default:
        return stateGroup(state(), key);
    }
  }

  /** Every group after a command. -1 is the start. */
  wholeState(id: number): Group {
    const state = this.analysis.stateAfter(id);
    const all = Object.fromEntries(Object.keys(groups).map((name) => [name, stateGroup(state, name)]));
    return { ...all, VisualState: this.#visuals.visualState(id) };
  }
}
