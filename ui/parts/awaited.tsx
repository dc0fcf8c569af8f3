import type { ComponentChildren, VNode } from 'preact';
import { Loading, Note } from './states.tsx';
import type { Async } from './use-async.ts';

interface AwaitedProps<T> {
  result: Async<T>;
  /** What is going on until then, such as "Comparing". */
  label: string;
  onCancel?(): void;
  children(value: T): ComponentChildren;
}

/** A result, its progress, or its failure. */
export function Awaited<T>({ result, label, onCancel, children }: AwaitedProps<T>): VNode {
  if (result.error !== undefined) {
    return (
      <Note tone="warning">
        {result.error}{' '}
        {result.retry && (
          <button type="button" onClick={result.retry}>
            Try again
          </button>
        )}
      </Note>
    );
  }
  if (result.pending) return <Loading label={label} fraction={result.fraction} onCancel={onCancel} />;
  return <>{children(result.value as T)}</>;
}
