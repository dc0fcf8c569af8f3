import type { VNode } from 'preact';
import { counted } from '../../capture/wording.ts';
import { ReplayVerdict } from '../information/replay-status.tsx';
import { Loading } from '../parts/states.tsx';
import { Link } from '../session/links.tsx';
import { useSession } from '../session/session.ts';
import type { Task } from '../session/tasks.ts';
import type { Workspace } from './workspace.ts';

export function StatusBar({ workspace }: { workspace: Workspace }): VNode {
  const session = workspace.session.value;
  return (
    <footer class="status-bar">
      {session && <CaptureStatus key={session} />}
      <span class="grow" />
      {workspace.tasks.shown.value.map((task) => (
        <TaskProgress key={task} task={task} />
      ))}
      {session && <ReplayProgress />}
    </footer>
  );
}

function TaskProgress({ task }: { task: Task }): VNode {
  return <Loading label={task.label} fraction={task.fraction.value} onCancel={task.cancel} />;
}

function ReplayProgress(): VNode | null {
  const { replay } = useSession();
  const busy = replay.busy.value;
  if (!busy) return null;
  return <Loading {...busy} onCancel={() => replay.cancel()} />;
}

function CaptureStatus(): VNode {
  const { capture, analysis, analysed } = useSession();
  const counts = [counted(capture.commands.length, 'command')];
  if (analysed.value) {
    const draws = analysis.passes.reduce((sum, pass) => sum + pass.draws, 0);
    counts.push(counted(draws, 'draw'), counted(analysis.passes.length, 'pass', 'passes'));
  }
  return (
    <>
      <span>{counts.join(' · ')}</span>
      <ReplayVerdict />
      {capture.gaps.length > 0 && (
        <Link to={{ tab: 'information' }} title={capture.gaps[0].message}>
          {counted(capture.gaps.length, 'thing')} not recorded exactly
        </Link>
      )}
    </>
  );
}
