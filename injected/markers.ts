import { trackedContexts, type TrackedContext } from './tracking/context.ts';

/** The marker path that every context's commands carry: the pushed groups, then the label that was set. */
export class Markers {
  private readonly groups: string[] = [];
  private label = '';
  private path: readonly string[] = [];

  set(label: string): void {
    this.label = label;
    this.changed();
  }

  push(group: string): void {
    this.groups.push(group);
    this.changed();
  }

  pop(): void {
    this.groups.pop();
    this.changed();
  }

  clearAll(): void {
    this.groups.length = 0;
    this.set('');
  }

  applyTo(context: TrackedContext): void {
    context.marker = this.path;
  }

  private changed(): void {
    this.path = this.label ? [...this.groups, this.label] : [...this.groups];
    for (const context of trackedContexts()) this.applyTo(context);
  }
}
