import type { VNode } from 'preact';
import { formatSlot } from '../../analysis/format.ts';
import type { TextureDetails } from '../../analysis/frame.ts';
import { imageText } from '../../analysis/shapes.ts';
import { recordedPreviews } from '../../capture/spector/recorded.ts';
import { counted } from '../../capture/wording.ts';
import { enumName } from '../../gl/enum-names.ts';
import { Fold } from '../parts/fold.tsx';
import { ImagePreview } from '../session/image-preview.tsx';
import { ObjectUse } from '../session/links.tsx';
import { Picture } from '../session/picture.tsx';
import { useSession } from '../session/session.ts';
import { SlotFacts } from '../state/slot-facts.tsx';

export const previewSize = 160;
const summarySlots = ['TEXTURE_MIN_FILTER', 'TEXTURE_MAG_FILTER', 'TEXTURE_WRAP_S', 'TEXTURE_WRAP_T'];

export function Textures({ command, textures }: { command: number; textures: TextureDetails[] }): VNode {
  return (
    <Fold title="Textures and samplers" hint={textures.length}>
      {runsOf(textures).map((run) => (
        <Texture key={run[0].uniform} command={command} run={run} />
      ))}
    </Fold>
  );
}

/** Batching engines fill the rest of a sampler array with one texture or with none. Such a run is one entry. */
function runsOf(textures: TextureDetails[]): TextureDetails[][] {
  const keyOf = ({ uniform, texture, sampler }: TextureDetails): string =>
    [uniform.replace(/\[\d+\]$/, ''), texture, sampler].join();
  const runs: TextureDetails[][] = [];
  for (const details of textures) {
    const run = runs.at(-1);
    if (run && keyOf(run[0]) === keyOf(details) && run[0].unit + run.length === details.unit) run.push(details);
    else runs.push([details]);
  }
  return runs;
}

function Texture({ command, run }: { command: number; run: TextureDetails[] }): VNode {
  const { capture } = useSession();
  const { uniform, glsl, unit, target, texture, sampler, parameters, image, images, incomplete } = run[0];
  const last = run[run.length - 1];
  const levels = new Set(images.map(({ level }) => level)).size;
  const sampling = parameters.filter(({ slot }) => summarySlots.includes(slot));
  const recorded = recordedPreviews(capture, command).find((preview) => preview.uniform === uniform)?.image;
  return (
    <div class="card">
      {recorded || texture === undefined ? (
        <Picture class="small" label={uniform} recorded={recorded} reason="Nothing is bound." />
      ) : (
        <ImagePreview links class="small" command={command} object={texture} image={image} maxSize={previewSize} />
      )}
      <div>
        <div>
          {run.length > 1 ? `${uniform} to ${/\[\d+\]$/.exec(last.uniform)}` : uniform}{' '}
          <span class="dim">{`${glsl}, ${run.length > 1 ? `units ${unit} to ${last.unit}` : `unit ${unit}`}`}</span>
        </div>
        <ObjectUse id={texture} />
        {texture !== undefined && (
          <div class="dim">{`${enumName(target)}, ${imageText(image)}, ${counted(levels, 'level')}`}</div>
        )}
        {sampler !== undefined && (
          <div>
            <span class="dim">sampler</span> <ObjectUse id={sampler} />
          </div>
        )}
        {incomplete && <div class="not-finite">Samples as black: {incomplete}</div>}
        {parameters.length > 0 && (
          <details>
            <summary class="dim">
              {[...new Set(sampling.map(({ slot, value }) => formatSlot(capture, slot, value)))].join(', ')}
            </summary>
            <SlotFacts slots={parameters} />
          </details>
        )}
      </div>
    </div>
  );
}
