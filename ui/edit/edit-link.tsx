import type { VNode } from 'preact';
import type { ShaderStage } from '../../replay/edit/types.ts';
import { Link } from '../session/links.tsx';
import { drawWith } from '../session/selected-draw.ts';
import { useSession } from '../session/session.ts';

/** Leads to a shader in the Edit tab, if the frame draws with it and can be replayed. */
export function EditLink({ program, stage }: { program: number; stage: ShaderStage }): VNode | null {
  const session = useSession();
  const command = session.replay.off.value === undefined ? drawWith(session, program) : undefined;
  if (command === undefined) return null;
  return (
    <Link class="button" to={{ tab: 'edit', command, stage }}>
      Edit and replay
    </Link>
  );
}
