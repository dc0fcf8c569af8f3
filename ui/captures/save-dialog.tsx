import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../parts/dialog.tsx';
import { Note } from '../parts/states.tsx';
import type { Saving, Workspace } from '../viewer/workspace.ts';
import { save, type SaveChoices } from './save.ts';

const formats = [
  ['framelens', 'Framelens file', 'small, and can be replayed'],
  ['json', 'Spector.js JSON', 'large; state and thumbnails only'],
  ['html', 'Stand-alone page', 'plain WebGL calls that draw the frame, for a bug report; no URLs'],
] as const;

const omissions = [
  ['withoutContents', 'Without textures and geometry', "no replay; shaders and the frame's pictures stay"],
  ['withoutUrls', 'Without URLs', 'of the page, its scripts and its images'],
] as const;

export function SaveDialog({ workspace, id, format: first = 'framelens' }: { workspace: Workspace } & Saving): VNode {
  const [choices, setChoices] = useState<SaveChoices>({
    format: first,
    withoutContents: false,
    withoutUrls: false,
  });
  const session = workspace.session.value;
  const isPage = choices.format === 'html';
  const obstacle = isPage && session?.id.value === id ? session.capture.noReplay : undefined;
  return (
    <Dialog
      title={`Save ${workspace.nameOf(id)}`}
      action="Save"
      onAction={obstacle === undefined ? () => save(workspace, id, choices) : undefined}
      onClose={() => (workspace.saving.value = undefined)}
    >
      <Note>
        A capture holds the page's textures and geometry, its shaders and its URLs. Anyone who has the file can take
        them out.
      </Note>
      <fieldset>
        <legend>Format</legend>
        {formats.map(([format, label, hint]) => (
          <div>
            <label>
              <input
                type="radio"
                name="format"
                checked={choices.format === format}
                onChange={() => setChoices({ ...choices, format })}
              />
              {label}
            </label>
            <p class="dim hint">{hint}</p>
          </div>
        ))}
      </fieldset>
      {obstacle !== undefined && <Note tone="warning">The page needs all that a replay does. {obstacle}</Note>}
      <fieldset disabled={isPage}>
        <legend>For sharing</legend>
        {omissions.map(([name, label, hint]) => (
          <div>
            <label>
              <input
                type="checkbox"
                checked={isPage ? name === 'withoutUrls' : choices[name]}
                onChange={() => setChoices({ ...choices, [name]: !choices[name] })}
              />
              {label}
            </label>
            <p class="dim hint">{hint}</p>
          </div>
        ))}
      </fieldset>
    </Dialog>
  );
}
