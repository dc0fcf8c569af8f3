import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Json } from '../../capture/model.ts';
import { Fact, Facts, Some } from './facts.tsx';

const openDepth = 3;
const longestText = 2000;

const isPlain = (value: Json): boolean => typeof value !== 'object' || value === null;

function plainText(value: Json): string {
  const text = Array.isArray(value) ? value.map(String).join(', ') : String(value);
  return text.length > longestText ? `${text.slice(0, longestText)}…` : text;
}

/** Data of unknown shape, such as an object's metadata. */
export function JsonTree({ value, depth = 0 }: { value: Json; depth?: number }): VNode {
  const [open, setOpen] = useState(depth < openDepth);
  if (isPlain(value) || (Array.isArray(value) && value.every(isPlain))) return <>{plainText(value)}</>;
  if (!open) {
    return (
      <button type="button" class="more" onClick={() => setOpen(true)}>
        Expand
      </button>
    );
  }
  return (
    <div class="json-tree">
      <Facts>
        <Some items={Object.entries(value as Record<string, Json>)} inTable>
          {([name, item]) => (
            <Fact name={name}>
              <JsonTree value={item} depth={depth + 1} />
            </Fact>
          )}
        </Some>
      </Facts>
    </div>
  );
}
