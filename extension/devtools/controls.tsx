import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../capture/wording.ts';
import { send } from '../send.ts';
import { TabMenu } from '../shell/tab-menu.tsx';

const checkInterval = 1000;

interface Props {
  tabId: number;
  onError(message: string): void;
}

export function PanelControls({ tabId, onError }: Props): JSX.Element | null {
  const [armed, setArmed] = useState<boolean>();
  const check = (): Promise<void> => send('isArmed', tabId).then(setArmed, () => undefined);

  // The toolbar button arms and disarms too, and Firefox gives a panel no event that would say so.
  useEffect(() => {
    void check();
    const timer = setInterval(check, checkInterval);
    return () => clearInterval(timer);
  }, [tabId]);

  const change = (name: 'arm' | 'disarm'): Promise<void> =>
    send(name, tabId).then(check, (error: unknown) => onError(messageOf(error)));

  if (armed === undefined) return null;
  if (!armed) {
    return (
      <div class="menu-row">
        <button class="primary" onClick={() => change('arm')}>
          Reload and arm
        </button>
        <span class="menu-dim">Framelens must see a page start before it can capture it.</span>
      </div>
    );
  }
  return (
    <TabMenu tabId={tabId} destination="panel" layout="bar">
      <button title="Reload the page without Framelens" onClick={() => change('disarm')}>
        Disarm
      </button>
    </TabMenu>
  );
}
