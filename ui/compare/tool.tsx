import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { describeCommand } from '../../analysis/format.ts';
import { Attempted } from '../parts/attempt.tsx';
import { Choice } from '../parts/choice.tsx';
import { SidePane } from '../parts/side-pane.tsx';
import { Boundary, Empty } from '../parts/states.tsx';
import { Link } from '../session/links.tsx';
import { useSession, type Session } from '../session/session.ts';
import type { Tool } from '../session/tool.ts';
import { AlignedList } from './aligned-list.tsx';
import { Changes } from './changes.tsx';
import { DrawPair, paintIndex, placeOf, type Side } from './pair.tsx';
import { comparisonsOf, type Comparison } from './sides.ts';
import { Summary } from './summary.tsx';

export const compareTool: Tool = { id: 'compare', label: 'Compare', View: Compare, CommandActions };

const isPaint = ({ session, command }: Side): boolean =>
  session.analysis.paints[paintIndex(session, command)] === command;

/** The draw before, or for the first one the draw after. */
function neighbourOf(session: Session, command: number): number {
  const { paints } = session.analysis;
  return paints[paintIndex(session, command) - 1] ?? paints[1] ?? command;
}

function CommandActions({ command }: { command: number }): VNode | null {
  const session = useSession();
  if (session.analysis.paints.length < 2 || !isPaint({ session, command })) return null;
  const to = { tab: 'compare', otherCapture: undefined, otherCommand: neighbourOf(session, command) };
  return (
    <Link class="button" to={to} title="Compare it with another draw">
      Compare
    </Link>
  );
}

function Compare(): VNode {
  const session = useSession();
  const { host } = session;
  const { otherCapture, otherCommand } = session.place;
  const fileInput = useRef<HTMLInputElement>(null);
  const others = (host.captures.value ?? []).filter(({ id }) => id !== session.id.value);
  const mode = otherCapture === undefined && otherCommand !== undefined ? 'draws' : 'captures';
  const compareWith = (id: string | undefined): void =>
    session.go({ otherCapture: id, command: undefined, otherCommand: undefined });
  const chooseMode = (chosen: string): void => {
    if (chosen === mode) return;
    if (chosen === 'captures') return session.go({ otherCommand: undefined });
    session.go({ otherCapture: undefined, otherCommand: neighbourOf(session, firstDraw(session) ?? 0) });
  };
  const addFile = async ({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> => {
    const [file] = input.files ?? [];
    input.value = '';
    const id = file && (await host.addFile(file));
    if (id && !session.signal.aborted) compareWith(id);
  };
  const modes = [
    { value: 'captures', label: 'Two captures' },
    { value: 'draws', label: 'Two draws' },
  ];

  return (
    <>
      <div class="bar">
        <Choice label="What to compare" options={modes} value={mode} onChange={chooseMode} />
        <input ref={fileInput} type="file" hidden aria-label="File to compare with" onChange={addFile} />
        {mode === 'captures' && (
          <>
            <span class="clip">
              <b>A</b> {session.name.value}
            </span>
            <label>
              <b>B</b>
              <select
                aria-label="Capture to compare with"
                value={otherCapture ?? ''}
                onChange={(event) => compareWith(event.currentTarget.value || undefined)}
              >
                <option value="">choose a capture</option>
                {others.map(({ id, name }) => (
                  <option value={id}>{name}</option>
                ))}
              </select>
            </label>
            <button type="button" onClick={() => fileInput.current?.click()}>
              Choose a file…
            </button>
          </>
        )}
      </div>
      {mode === 'draws' ? (
        <TwoDraws />
      ) : otherCapture !== undefined ? (
        <TwoCaptures id={otherCapture} />
      ) : (
        <Empty title="Choose a capture to compare with">
          <p>Their commands are aligned, and the first draw whose output differs is found by replaying both.</p>
          {others.slice(0, 5).map(({ id, name }) => (
            <button type="button" class="more" onClick={() => compareWith(id)}>
              {name}
            </button>
          ))}
          {others.length === 0 && <p>There is no other capture in the list. Capture again, or choose a file above.</p>}
        </Empty>
      )}
    </>
  );
}

/** The selected draw, else the one before the selected command, else the frame's last. */
function firstDraw(session: Session): number | undefined {
  return session.analysis.paints[Math.max(0, paintIndex(session, session.command.value ?? Infinity))];
}

function TwoDraws(): VNode {
  const session = useSession();
  const a = firstDraw(session);
  if (a === undefined) return <Empty title="No draws to compare">Nothing was drawn, cleared or blitted.</Empty>;
  const b = session.analysis.paints[Math.max(0, paintIndex(session, session.place.otherCommand ?? 0))];
  return (
    <Boundary what="This comparison" resetOn={`${a} ${b}`}>
      <DrawPair a={{ session, command: a }} b={{ session, command: b }} />
    </Boundary>
  );
}

function TwoCaptures({ id }: { id: string }): VNode {
  const session = useSession();
  const { place } = session;
  return (
    <Attempted attempt={session.keep(comparisonsOf)(id)} label="Comparing" failure="The captures were not compared">
      {(comparison) => (
        <div class="panes" key={comparison}>
          <AlignedList comparison={comparison} />
          <SidePane label="Differences" side="right" width={560}>
            <Boundary what="This comparison" resetOn={place}>
              <Selection comparison={comparison} />
            </Boundary>
          </SidePane>
        </div>
      )}
    </Attempted>
  );
}

function Selection({ comparison }: { comparison: Comparison }): VNode {
  const session = useSession();
  const { other, diff } = comparison;
  const { otherCommand } = session.place;
  const command = session.command.value;
  const change = diff.commands.find(({ a, b }) =>
    command === undefined ? b === otherCommand && a === undefined : a === command && b === otherCommand,
  );
  const [a, b] = [
    { session, command },
    { session: other, command: otherCommand },
  ].map((side) =>
    side.command !== undefined && side.command < side.session.capture.commands.length ? (side as Side) : undefined,
  );
  // A command that was selected in another tab has no partner, and is no choice made here.
  if (!b && !change) return <Summary comparison={comparison} />;

  return (
    <>
      <div class="bar">
        <Link to={{ command: undefined, otherCommand: undefined }}>← The whole frame</Link>
      </div>
      {a && b && isPaint(a) && isPaint(b) ? (
        <DrawPair a={a} b={b} />
      ) : (
        <div class="scroll">
          <div class="lead">
            {[a, b].map((side, index) => (
              <p class="mono compared-call">
                <b>{'AB'[index]}</b>{' '}
                {side ? (
                  <>
                    <Link to={placeOf(session, side)}>{side.command}</Link>{' '}
                    {describeCommand(side.session.capture, side.command).text}
                  </>
                ) : (
                  <span class="dim">has no such command</span>
                )}
              </p>
            ))}
            {change && change.changes.length > 0 && <Changes changes={change.changes} />}
          </div>
        </div>
      )}
    </>
  );
}
