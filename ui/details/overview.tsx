import type { VNode } from 'preact';
import { counted } from '../../capture/wording.ts';
import { Fact, Facts, Some } from '../parts/facts.tsx';
import { Fold } from '../parts/fold.tsx';
import { attachmentPicture, passMarker, passName } from '../session/attachments.ts';
import { CommandLink } from '../session/links.tsx';
import { PictureLink } from '../session/picture-link.tsx';
import { Picture } from '../session/picture.tsx';
import { useSession } from '../session/session.ts';
import { pictureSize } from './target-pictures.tsx';

/** The right pane while no command is selected. */
export function Overview(): VNode {
  const session = useSession();
  const { capture, analysis } = session;
  const last = analysis.passes.findLast((pass) => pass.target.framebuffer === 0)?.paints.at(-1);
  const picture = capture.finalImage
    ? { label: 'The final image', recorded: capture.finalImage }
    : last !== undefined && attachmentPicture(session, last, pictureSize);
  return (
    <div class="scroll">
      <div class="lead">
        {picture && (
          <PictureLink to={{ object: 0, command: undefined }}>
            <Picture class="large" {...picture} aside />
          </PictureLink>
        )}
        <p class="dim">Choose a picture or a command to see what it does and the state that it meets.</p>
      </div>
      {analysis.passes.length > 0 && (
        <Fold title="Passes" hint={analysis.passes.length}>
          <Facts>
            <Some items={analysis.passes} step={50} inTable>
              {(pass) => (
                <Fact name={<CommandLink id={pass.paints.at(-1) ?? pass.last}>{passName(session, pass)}</CommandLink>}>
                  {pass.target.width}×{pass.target.height}, {counted(pass.draws, 'draw')}
                  <div class="dim clip">{passMarker(session, pass)}</div>
                </Fact>
              )}
            </Some>
          </Facts>
        </Fold>
      )}
    </div>
  );
}
