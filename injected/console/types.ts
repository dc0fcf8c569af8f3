/** The types in the console's signatures. */

export interface SpectorEvent {
  /** Such as `gl:drawElements`, `capture:end` or `context:lost`. */
  name: string;
  /** `gl:*`: the arguments. `capture:end`: the capture. `capture:error`: the message. `context:*`: the context. */
  detail: unknown;
}

export interface ListRow {
  name: string;
  kind: string;
  summary: string;
}

export interface Inspection extends Record<string, unknown> {
  name: string;
  kind: string;
  /** The scene node or WebGL object itself. */
  object: object;
}
