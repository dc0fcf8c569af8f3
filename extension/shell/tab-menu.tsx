/** The capture menu for one tab, as the popup and the DevTools panel both show it. */
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { MenuControl, MenuOptions } from '../../ui/menu/control.ts';
import { Menu } from '../../ui/menu/menu.tsx';
import type { Destination } from '../messages.ts';
import { send } from '../send.ts';
import { settingsStore } from '../settings.ts';

interface Props {
  tabId: number;
  destination: Destination;
  layout: MenuOptions['layout'];
  children?: ComponentChildren;
}

export function TabMenu({ tabId, destination, layout, children }: Props): JSX.Element {
  const control = useMemo(() => remoteControl(tabId, destination), [tabId, destination]);
  return (
    <Menu control={control} layout={layout} settings={settingsStore} hasTabs={destination === 'tab'}>
      {children}
    </Menu>
  );
}

function remoteControl(tabId: number, destination: Destination): MenuControl {
  return {
    status: () => send('tabStatus', tabId),
    capture: (request) => send('captureTab', tabId, request, destination),
    reloadAndCapture: (request) => send('reloadAndCapture', tabId, request, destination),
    cancel: () => send('cancelCapture', tabId),
    pause: () => send('driveClock', tabId, 'pause'),
    play: () => send('driveClock', tabId, 'play'),
    nextFrame: () => send('driveClock', tabId, 'nextFrame'),
    // The background follows the stored setting, for every armed tab.
    setShaderCompileDelay: () => undefined,
  };
}
