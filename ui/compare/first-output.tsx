import type { VNode } from 'preact';
import { Attempted } from '../parts/attempt.tsx';
import { Note } from '../parts/states.tsx';
import { Link } from '../session/links.tsx';
import { Images } from './images.tsx';
import type { Comparison, FirstOutput as Outcome } from './sides.ts';

export function FirstOutput({ comparison }: { comparison: Comparison }): VNode {
  return (
    <Attempted attempt={comparison.firstOutput} label="Replaying both" failure="The outputs were not compared">
      {(outcome) => <Finding {...outcome} />}
    </Attempted>
  );
}

function Finding({ found, noReplay }: Outcome): VNode {
  const origin = noReplay === undefined ? 'replayed' : 'recorded';
  const none =
    noReplay === undefined
      ? 'Every draw gives the same output in both.'
      : 'No two recorded thumbnails of the same size differ.';
  const { a, b } = found ?? {};
  return (
    <>
      {noReplay !== undefined && <Note>Only the recorded thumbnails were compared. {noReplay}</Note>}
      <p>
        {found?.message ?? none}{' '}
        {(a?.command ?? b?.command) !== undefined && (
          <Link to={{ command: a?.command, otherCommand: b?.command }}>Show it</Link>
        )}
      </p>
      {a?.picture && b?.picture && <Images a={{ pixels: a.picture, origin }} b={{ pixels: b.picture, origin }} />}
    </>
  );
}
