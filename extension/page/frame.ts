/** What our scripts in one frame's isolated world share. The page cannot see it. */
export interface Frame {
  /** Leads to the armed script, and holds its messages until the relay starts it. */
  port?: MessagePort;
  /** The next page in this frame may get no header, so it must be told through sessionStorage that it is armed. */
  needsNote?: boolean;
  relaying?: boolean;
}

declare global {
  var framelensFrame: Frame | undefined;
}

/** The name of both the Server-Timing entry and the sessionStorage note that say that a frame is armed. */
export const signalName = 'framelens-armed';
