import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CommandDetails } from '../details/command-details.tsx';
import { Overview } from '../details/overview.tsx';
import { SidePane } from '../parts/side-pane.tsx';
import { Boundary } from '../parts/states.tsx';
import { Analysed } from '../session/analysed.tsx';
import { useSession } from '../session/session.ts';
import type { Tool } from '../session/tool.ts';
import { CommandList } from './command-list.tsx';
import { PictureStrip, stripPane } from './picture-strip.tsx';

export const commandsTool: Tool = { id: 'commands', label: 'Commands', View: Frame, early: true };

function Frame(): VNode {
  const session = useSession();
  const searchInput = useRef<HTMLInputElement>(null);
  const command = session.command.value;

  useEffect(() => {
    const input = searchInput.current;
    const onKeyDown = (event: Event): void => {
      const { key, ctrlKey, metaKey } = event as KeyboardEvent;
      const isTyping = (event.target as Element).matches('input, textarea, select');
      if (ctrlKey || metaKey ? key !== 'f' : key !== '/' || isTyping) return;
      // The browser's own Find would see only the rows in view.
      event.preventDefault();
      input?.focus();
      input?.select();
    };
    // On its own page the viewer hears every key, and inside another's only those that are typed in it.
    const scope = input?.getRootNode();
    scope?.addEventListener('keydown', onKeyDown, true);
    return () => scope?.removeEventListener('keydown', onKeyDown, true);
  }, []);

  return (
    <div class="panes">
      <SidePane {...stripPane} side="left" class="frame-pane">
        <Boundary what="The pictures">
          <Analysed>
            <PictureStrip />
          </Analysed>
        </Boundary>
      </SidePane>
      <CommandList searchInput={searchInput} />
      <SidePane label="Details" side="right" width={440}>
        <Boundary what="This command" resetOn={command}>
          <Analysed>{command === undefined ? <Overview /> : <CommandDetails id={command} />}</Analysed>
        </Boundary>
      </SidePane>
    </div>
  );
}
