import type { ComponentChildren, VNode } from 'preact';
import { Empty, Loading } from '../parts/states.tsx';
import { useSession } from './session.ts';

/** Holds its children back until the capture has been analysed. */
export function Analysed({ children }: { children: ComponentChildren }): VNode {
  const session = useSession();
  if (session.analysed.value) return <>{children}</>;
  if (session.analysing.value) return <Loading label="Analysing" />;
  return (
    <Empty title="The analysis was stopped">
      <button type="button" onClick={() => session.analyse()}>
        Go on
      </button>
    </Empty>
  );
}
