import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { rulesOff, type Problem } from '../../analysis/problems.ts';
import { counted } from '../../capture/wording.ts';
import { Awaited } from '../parts/awaited.tsx';
import { Choice } from '../parts/choice.tsx';
import { Some } from '../parts/facts.tsx';
import { Icon } from '../parts/icon.tsx';
import { Empty } from '../parts/states.tsx';
import { count } from '../parts/units.ts';
import { problemsOf } from '../session/findings.ts';
import { CommandLink, Link, ObjectLink } from '../session/links.tsx';
import { replayProblems } from '../session/replay/check.ts';
import { useSession, type Session } from '../session/session.ts';
import type { Tool } from '../session/tool.ts';

export const problemsTool: Tool = { id: 'problems', label: 'Problems', View: Problems, Badge };

const isError = (problem: Problem): boolean => problem.severity === 'error';

function Badge(): VNode | null {
  const problems = useSession().keep(problemsOf).value.value ?? [];
  const errors = problems.filter(isError).length;
  if (problems.length === 0) return null;
  return (
    <span class={`tag ${errors > 0 ? 'error' : ''}`}>
      {errors > 0 ? counted(errors, 'error') : count(problems.length)}
    </span>
  );
}

/** How far the search for problems has been able to look. */
function scopeOf(session: Session): string {
  const { report, error } = session.keep(replayProblems).value;
  if (report) return 'Found from the calls and by replaying them.';
  const reason = session.replay.off.value ?? error;
  return reason === undefined
    ? 'Found from the calls. The replay is still looking…'
    : `Found from the calls alone. ${reason} ${rulesOff(session.analysis)}`;
}

function Problems(): VNode {
  const session = useSession();
  const [severity, setSeverity] = useState('all');
  return (
    <Awaited result={session.keep(problemsOf).value} label="Looking for problems">
      {(problems) => {
        if (problems.length === 0) return <Empty title="No problems found">{scopeOf(session)}</Empty>;
        const [errors, advice] = [problems.filter(isError), problems.filter((problem) => !isError(problem))];
        const shown = severity === 'errors' ? errors : severity === 'advice' ? advice : [...errors, ...advice];
        const options = [
          { value: 'all', label: 'All' },
          { value: 'errors', label: `Errors (${count(errors.length)})` },
          { value: 'advice', label: `Advice (${count(advice.length)})` },
        ];
        return (
          <>
            <div class="bar">
              <Choice label="Severity" options={options} value={severity} onChange={setSeverity} />
              <span class="dim">{scopeOf(session)}</span>
            </div>
            <ul class="scroll problems" aria-label="Problems">
              <Some items={shown}>{(problem) => <Entry problem={problem} />}</Some>
            </ul>
          </>
        );
      }}
    </Awaited>
  );
}

function Entry({ problem }: { problem: Problem }): VNode {
  const { rule, severity, command, message, object, repeats } = problem;
  return (
    <li class={severity}>
      <span class="severity">
        <Icon name={isError(problem) ? 'error' : 'warning'} /> {severity}
      </span>
      <div>
        <p>{message}</p>
        <p class="actions mono">
          <CommandLink id={command} />
          {object !== undefined && <ObjectLink id={object} />}
          {repeats && <Link to={{ tab: 'commands', search: `problem:${rule}`, command }}>every such command</Link>}
          <span class="tag">{rule}</span>
        </p>
      </div>
    </li>
  );
}
