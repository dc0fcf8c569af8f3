/** How long work tells of itself. The work never prints: its caller decides where this goes. */
export interface Reporter {
  progress?(step: string, detail?: string): void;
  /** Something that the user should know, though the work goes on. */
  notice?(message: string): void;
}
