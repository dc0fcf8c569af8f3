import type { ComponentChildren, VNode } from 'preact';
import { Link } from './links.tsx';
import type { Place } from './place.ts';
import { useSession } from './session.ts';

/** Makes a picture lead to the Textures tab, while there is a replay to show it with. */
export function PictureLink({ to, children }: { to: Place; children: ComponentChildren }): VNode {
  if (useSession().replay.off.value !== undefined) return <>{children}</>;
  return (
    <Link to={{ ...to, tab: 'textures' }} title="Inspect it at full size" class="picture-link">
      {children}
    </Link>
  );
}
