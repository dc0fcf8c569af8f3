import type { ComponentChildren, VNode } from 'preact';
import { Empty } from '../parts/states.tsx';
import { useSession } from './session.ts';

/** Shows its children while there is a replay, and otherwise why there is none. `what` begins a sentence. */
export function NeedsReplay({ what, children }: { what: string; children: ComponentChildren }): VNode {
  const off = useSession().replay.off.value;
  if (off === undefined) return <>{children}</>;
  return (
    <Empty title={`${what} needs replay`}>
      <p>{off}</p>
    </Empty>
  );
}
