/** The changes that the user is trying out. They live beside the capture, which never changes. */
import { signal } from '@preact/signals';
import type { Edit } from '../../replay/edit/types.ts';

/** Two edits with one key are about the same thing, and the later replaces the earlier. */
export function editKey(edit: Edit): string {
  if (edit.kind === 'shader') return `shader ${edit.program} ${edit.stage}`;
  const subject = edit.kind === 'uniform' ? edit.name : edit.kind === 'state' ? Object.keys(edit.slots).join() : '';
  return `${edit.kind} ${edit.command} ${subject}`;
}

export class Edits {
  readonly list = signal<readonly Edit[]>([]);

  /** The edit that is about the same thing as this one. */
  like<T extends Edit>(edit: T): T | undefined {
    return this.list.value.find((each) => editKey(each) === editKey(edit)) as T | undefined;
  }

  /** Makes an edit, or with `applies` false takes it back. */
  set(edit: Edit, applies = true): void {
    const others = this.list.peek().filter((each) => editKey(each) !== editKey(edit));
    this.list.value = applies ? [...others, edit] : others;
  }
}

/** For `session.keep`. */
export const editsOf = (): Edits => new Edits();

/** Long enough not to replay every keystroke, short enough to feel live. */
export async function typingPause(signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 250));
  signal.throwIfAborted();
}
