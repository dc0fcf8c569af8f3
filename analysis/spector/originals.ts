import type { Capture, Json } from '../../capture/model.ts';
import { dataUrl } from '../../capture/png.ts';
import { listOf, recordOf } from '../../capture/spector/loose.ts';
import { originalCommand } from '../../capture/spector/recorded.ts';
import type { ICommandCapture } from '../../capture/spector/types.ts';
import { withLogs } from './commands.ts';
import { withLazy } from './lazy.ts';

/** An imported capture's commands, just as its file had them. */
export function* originalEntries(capture: Capture): Generator<ICommandCapture> {
  const logs = listOf(recordOf(capture.imported).logs);
  for (const id of withLogs(capture)) {
    const entry = { ...(typeof id === 'number' ? originalCommand(capture, id) : recordOf(logs[id.log])) };
    const pictures = typeof id === 'number' ? listOf(recordOf(capture.commands[id].imported).pictures) : [];
    const visualState = recordOf(entry.VisualState);
    const withPicture = (attachment: Json, index: number): Json => {
      const place = pictures[index];
      const image = typeof place === 'number' && capture.pictures[place]?.image;
      return image ? { ...recordOf(attachment), src: dataUrl(image) } : attachment;
    };
    if (pictures.some((place) => place !== null)) {
      withLazy(entry, {
        VisualState: () => ({ ...visualState, Attachments: listOf(visualState.Attachments).map(withPicture) }),
      });
    }
    yield entry as unknown as ICommandCapture;
  }
}
