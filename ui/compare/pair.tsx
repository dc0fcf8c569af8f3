/** Two draws, of one capture or of two. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { diffDraws } from '../../analysis/diff.ts';
import { Fold } from '../parts/fold.tsx';
import { IconButton } from '../parts/icon.tsx';
import { lastAtMost } from '../parts/sorted.ts';
import { Note } from '../parts/states.tsx';
import { useAsync } from '../parts/use-async.ts';
import { paintLabel } from '../session/attachments.ts';
import { Link } from '../session/links.tsx';
import type { Place } from '../session/place.ts';
import { useSession, type Session } from '../session/session.ts';
import { Changes, Patch } from './changes.tsx';
import { AwaitedImages, imageAfter } from './images.tsx';

export interface Side {
  session: Session;
  command: number;
}

const sections = [
  ['call', 'Call differences'],
  ['state', 'State differences'],
  ['uniforms', 'Uniform differences'],
  ['textures', 'Texture differences'],
  ['attributes', 'Attribute differences'],
  ['target', 'Target differences'],
] as const;

/** The index of the last draw, clear or blit up to a command, or -1. */
export function paintIndex({ analysis: { paints } }: Session, command: number): number {
  return lastAtMost(paints.length, (index) => paints[index], command);
}

/** Where a link leads to see a command of either capture. From B, A becomes the capture to compare with. */
export function placeOf(open: Session, { session, command }: Side): Place {
  const place = { tab: 'commands', command, search: undefined };
  if (session === open) return place;
  const otherCapture = open.id.value;
  return { ...place, capture: session.id.value, object: undefined, otherCapture, otherCommand: open.command.value };
}

export function DrawPair({ a, b }: { a: Side; b: Side }): VNode {
  const open = useSession();
  const inputs = [a.session, a.command, b.session, b.command];
  const diff = useMemo(() => diffDraws(a.session.capture, a.command, b.session.capture, b.command), inputs);
  const images = useAsync(
    (progress) => Promise.all([a, b].map(({ session, command }) => imageAfter(session, command, progress))),
    [...inputs, a.session.replay.off.value],
  );
  const choose = (change: Place): void => open.go({ command: a.command, otherCommand: b.command, ...change }, 'step');
  return (
    <>
      <Picker letter="A" side={a} onChoose={(command) => choose({ command })} />
      <Picker letter="B" side={b} onChoose={(otherCommand) => choose({ otherCommand })} />
      <div class="scroll draw-pair">
        <div>
          <div class="lead">
            <AwaitedImages result={images} />
          </div>
          <div>
            {diff.identical && <Note>The two have the same arguments, state, uniforms, inputs and shaders.</Note>}
            {sections.map(
              ([name, title]) =>
                diff[name].length > 0 && (
                  <Fold key={name} title={title} hint={diff[name].length}>
                    <Changes changes={diff[name]} />
                  </Fold>
                ),
            )}
            {diff.shaders.length > 0 && (
              <Fold title="Shader differences" hint={diff.shaders.length}>
                {diff.shaders.map((change) => (
                  <Patch change={change} />
                ))}
              </Fold>
            )}
          </div>
        </div>
      </div>
    </>
  );
}

function Picker({ letter, side, onChoose }: { letter: string; side: Side; onChoose(command: number): void }): VNode {
  const { session, command } = side;
  const { paints } = session.analysis;
  const index = paintIndex(session, command);
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const chosen = /^\d+$/.test(input.value.trim())
      ? paints[Math.max(0, paintIndex(session, Number(input.value)))]
      : command;
    input.value = String(chosen);
    onChoose(chosen);
  };
  return (
    <div class="bar details-head draw-picker" role="group" aria-label={`Draw ${letter}`}>
      <b>{letter}</b>
      <input
        key={command}
        type="text"
        inputMode="numeric"
        aria-label={`Command id of draw ${letter}`}
        defaultValue={String(command)}
        onChange={onChange}
      />
      <Link to={placeOf(useSession(), side)} class="mono" title="Show it among the commands">
        {session.capture.commands[command].name}
      </Link>
      <span class="grow clip dim">{paintLabel(session, command)}</span>
      <span class="stepper">
        <IconButton icon="up" label="Previous draw" disabled={index <= 0} onClick={() => onChoose(paints[index - 1])} />
        <IconButton
          icon="down"
          label="Next draw"
          disabled={index >= paints.length - 1}
          onClick={() => onChoose(paints[index + 1])}
        />
      </span>
    </div>
  );
}
