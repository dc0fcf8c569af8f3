// The viewer tab. The background tells it what to show through its address: #show=ID or #files=KEY.
import { messageOf } from '../messages.ts';
import { send } from '../send.ts';
import { mountExtensionViewer } from '../shell/viewer.ts';

const orderIn = (url: string): URLSearchParams => new URLSearchParams(new URL(url).hash.slice(1));

async function openWaitingFiles(key: string | null): Promise<void> {
  if (!key) return;
  try {
    await viewer.openFiles(await send('takeFiles', key));
  } catch (error) {
    viewer.showError(messageOf(error));
  }
}

const firstOrder = orderIn(location.href);
const viewer = mountExtensionViewer({ open: firstOrder.get('show') ?? undefined });
void openWaitingFiles(firstOrder.get('files'));

addEventListener('hashchange', ({ newURL }) => {
  const order = orderIn(newURL);
  const id = order.get('show');
  if (id) viewer.show(id);
  void openWaitingFiles(order.get('files'));
});
