import type { VNode } from 'preact';
import { CommandStatus } from '../../analysis/frame.ts';

export interface StatusLook {
  /** What `status:` finds it by, and its class. */
  name: string;
  label: string;
  meaning: string;
}

export const statusLooks: ReadonlyMap<CommandStatus, StatusLook> = new Map([
  [
    CommandStatus.Valid,
    { name: 'valid', label: 'changed state', meaning: 'It changed state, and the value was used.' },
  ],
  [
    CommandStatus.Redundant,
    { name: 'redundant', label: 'redundant', meaning: 'It set the value that was already there.' },
  ],
  [
    CommandStatus.Unused,
    { name: 'unused', label: 'unused', meaning: 'Nothing in the capture used the value that it set.' },
  ],
  [
    CommandStatus.Disabled,
    { name: 'disabled', label: 'disabled', meaning: 'The feature that it set up was switched off.' },
  ],
  [CommandStatus.Deprecated, { name: 'deprecated', label: 'deprecated', meaning: 'The function should be avoided.' }],
]);

export function Legend(): VNode {
  return (
    <ul class="legend" aria-label="Legend">
      <li class="dim">Legend</li>
      {[...statusLooks.values()].map(({ name, label, meaning }) => (
        <li class={`call ${name}`} title={meaning}>
          {label}
        </li>
      ))}
      <li class="sample paints">draw, clear or blit</li>
      <li class="sample selected">selected</li>
    </ul>
  );
}
