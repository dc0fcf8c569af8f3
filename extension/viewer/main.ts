// The viewer tab. Besides the viewer's own #capture=ID, the background may send it to #files=KEY.
import { messageOf } from '../../capture/wording.ts';
import { send } from '../send.ts';
import { mountExtensionViewer } from '../shell/viewer.ts';

const firstAddress = location.href;
const viewer = mountExtensionViewer({});

async function openWaitingFiles(address: string): Promise<void> {
  const key = new URLSearchParams(new URL(address).hash.slice(1)).get('files');
  if (!key) return;
  try {
    await viewer.openFiles(await send('takeFiles', key));
  } catch (error) {
    viewer.showError(messageOf(error));
  }
}

void openWaitingFiles(firstAddress);
addEventListener('hashchange', ({ newURL }) => openWaitingFiles(newURL));
