import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { DrawDetails } from '../../analysis/frame.ts';
import type { ShaderError, ShaderStage } from '../../replay/edit/types.ts';
import { Empty, Note } from '../parts/states.tsx';
import { ObjectLink } from '../session/links.tsx';
import { useSession } from '../session/session.ts';
import { CodeView } from '../shader/code-view.tsx';
import type { CompileMessage } from '../shader/compile-log.ts';
import { shaderOf } from '../shader/programs.ts';
import { viewSource } from '../shader/source-views.ts';
import { editsOf } from './edits.ts';
import { ExpressionBar, type Picked } from './expression-bar.tsx';

interface ShaderEditorProps {
  command: number;
  draw: DrawDetails;
  stage: ShaderStage;
  errors?: readonly ShaderError[];
}

export function ShaderEditor({ command, draw: { program, link, target }, stage, errors }: ShaderEditorProps): VNode {
  const session = useSession();
  const edits = session.keep(editsOf);
  const [picked, setPicked] = useState<Picked | undefined>(undefined);
  const [reveal, setReveal] = useState<{ line: number } | undefined>(undefined);
  const mine = useMemo(() => (errors ?? []).filter((error) => error.program === program), [errors, program]);
  const messages = useMemo(
    () =>
      mine
        .filter((error) => (error.stage ?? stage) === stage)
        .map(({ line, message }): CompileMessage => ({ line: Math.max(1, line ?? 1), severity: 'error', message })),
    [mine, stage],
  );
  const stored = link && shaderOf(link, stage)?.source;
  if (program === undefined || stored === undefined) return <Empty title={`This draw has no ${stage} shader`} />;
  const unchanged = { kind: 'shader', program, stage, source: stored } as const;
  const edit = edits.like(unchanged);
  const source = edit?.source ?? stored;
  // The editor ends every line with a line feed alone.
  const setSource = (typed: string): void =>
    edits.set({ ...unchanged, source: typed }, typed !== stored.replace(/\r\n?/g, '\n'));

  return (
    <>
      <div class="bar">
        <span class="grow clip">
          <ObjectLink id={program} /> <span class="dim">· Typing changes every draw that uses it.</span>
        </span>
        <button
          type="button"
          title="Lay the same tokens out afresh"
          onClick={() => setSource(viewSource(session, source, 'beautified').text)}
        >
          Beautify
        </button>
        <button type="button" disabled={!edit} onClick={() => edits.set(unchanged, false)}>
          Revert
        </button>
      </div>
      <CodeView
        label={`Editable ${stage} shader`}
        text={source}
        messages={messages}
        reveal={reveal}
        onEdit={setSource}
        onCursor={setPicked}
      />
      {mine.length > 0 && (
        <Note tone="error">
          <div class="shader-errors mono">
            {mine.map(({ stage: where, line, message }) => (
              <p>
                {where === stage && line !== undefined ? (
                  <button type="button" class="more" onClick={() => setReveal({ line })}>{`Line ${line}:`}</button>
                ) : (
                  where && `In the ${where} shader:`
                )}{' '}
                {message}
              </p>
            ))}
          </div>
        </Note>
      )}
      {stage === 'fragment' && <ExpressionBar command={command} size={target} source={source} picked={picked} />}
    </>
  );
}
