/** How two captures differ as wholes. */
import type { VNode } from 'preact';
import { Some } from '../parts/facts.tsx';
import { Fold } from '../parts/fold.tsx';
import { Note } from '../parts/states.tsx';
import { useAsync } from '../parts/use-async.ts';
import { ObjectLink } from '../session/links.tsx';
import { useSession } from '../session/session.ts';
import { Changes, Patch } from './changes.tsx';
import { FirstOutput } from './first-output.tsx';
import { AwaitedImages, finalImage } from './images.tsx';
import type { Comparison } from './sides.ts';

export function Summary({ comparison }: { comparison: Comparison }): VNode {
  const session = useSession();
  const { other, diff } = comparison;
  const images = useAsync(
    (progress) => Promise.all([session, other].map((side) => finalImage(side, progress))),
    [other, session.replay.off.value],
  );
  return (
    <div class="scroll">
      {diff.identical && <Note>The two captures have the same commands, state and objects.</Note>}
      <Fold title="First draw whose output differs">
        <FirstOutput comparison={comparison} />
      </Fold>
      <Fold title="Final image">
        <AwaitedImages result={images} />
      </Fold>
      {diff.state.length > 0 && (
        <Fold title="Differences before the first command" hint={diff.state.length}>
          <Changes changes={diff.state} />
        </Fold>
      )}
      {diff.objects.length > 0 && (
        <Fold title="Objects that differ" hint={diff.objects.length}>
          <Some items={diff.objects} step={20}>
            {({ a, changes, shaders }) => (
              <div key={a}>
                <h4>
                  <ObjectLink id={a} />
                </h4>
                {changes.length > 0 && <Changes changes={changes} />}
                {shaders.map((change) => (
                  <Patch change={change} />
                ))}
              </div>
            )}
          </Some>
        </Fold>
      )}
    </div>
  );
}
