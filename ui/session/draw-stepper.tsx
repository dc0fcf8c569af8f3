import type { VNode } from 'preact';
import { IconButton } from '../parts/icon.tsx';
import { lastAtMost } from '../parts/sorted.ts';
import { useSession } from './session.ts';

/** Selects the draw, clear or blit before or after the selected command, or else one `among` these `from` another. */
export function DrawStepper({ among, from }: { among?: readonly number[]; from?: number }): VNode {
  const session = useSession();
  const paints = among ?? session.analysis.paints;
  const command = from ?? session.command.value ?? -1;
  const upTo = (id: number): number => lastAtMost(paints.length, (index) => paints[index], id);
  const steps = [
    { icon: 'up', label: 'Previous draw', to: paints[upTo(command - 1)] },
    { icon: 'down', label: 'Next draw', to: paints[upTo(command) + 1] },
  ] as const;
  return (
    <span class="stepper">
      {steps.map(({ icon, label, to }) => (
        <IconButton
          icon={icon}
          label={label}
          disabled={to === undefined}
          onClick={() => session.go({ command: to }, 'step')}
        />
      ))}
    </span>
  );
}
