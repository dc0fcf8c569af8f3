import type { VNode } from 'preact';
import type { EncodedPicture, Pixels } from '../../capture/model.ts';
import { PixelsView } from '../parts/pixels-view.tsx';
import { useAsync } from '../parts/use-async.ts';
import { decoded, keyOf, picturesOf } from './pictures.ts';
import type { Urgency } from './replay/client.ts';
import type { ImageRequest } from './replay/jobs.ts';
import { useSession } from './session.ts';

export interface PictureProps {
  /** What it is a picture of. */
  label: string;
  /** Shown if given. Otherwise `request` is replayed. */
  recorded?: Pixels | EncodedPicture;
  request?: ImageRequest;
  urgency?: Urgency;
  /** Why there is none, where neither is given. */
  reason?: string;
  class?: string;
}

/** A picture that says where it came from, or the reason that there is none. */
export function Picture({ label, recorded, request, urgency, reason, class: className = '' }: PictureProps): VNode {
  const session = useSession();
  const pictures = session.keep(picturesOf);
  const made = useAsync(
    async ({ signal }) => {
      if (recorded) return decoded(recorded);
      if (!request) throw new Error(reason);
      return pictures.replayed(request, { signal, urgency });
    },
    [recorded, request && keyOf(request), reason, session.replay.off.value],
  );
  const atHand = recorded ? ('rgba' in recorded ? recorded : undefined) : request && pictures.cached(request);
  const pixels = atHand ?? made.value;
  const origin = recorded ? 'recorded' : 'replayed';
  const shown = pixels ?? made.previous;

  if (!pixels && made.error !== undefined) {
    return (
      <div class={`picture picture-box ${className}`}>
        <p class="no-picture" title={made.error}>
          No picture. {made.error}
        </p>
      </div>
    );
  }
  return (
    <div class={`picture picture-box ${className}`} aria-busy={!pixels}>
      {shown && <PixelsView pixels={shown} label={pixels ? `${label}, ${origin}` : 'The picture before'} />}
      <span class="origin">{pixels ? origin : recorded ? 'loading…' : 'replaying…'}</span>
    </div>
  );
}
