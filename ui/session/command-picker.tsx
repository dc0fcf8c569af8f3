import type { VNode } from 'preact';
import { NumberField } from '../parts/number-field.tsx';
import { DrawStepper } from './draw-stepper.tsx';
import { CommandLink } from './links.tsx';
import { useSession } from './session.ts';

/** Says which command a tab is about, and selects another: by its id, or by stepping through `among`. */
export function CommandPicker({ command, among }: { command: number; among?: readonly number[] }): VNode {
  const session = useSession();
  const { commands } = session.capture;
  return (
    <span class="command-picker">
      <NumberField
        label="Command"
        caption="Command"
        value={command < 0 ? undefined : command}
        most={Math.max(0, commands.length - 1)}
        onChange={(to) => session.go({ command: to }, 'step')}
      />
      <DrawStepper among={among} from={command} />
      {command >= 0 && <CommandLink id={command}>{commands[command].name}</CommandLink>}
    </span>
  );
}
