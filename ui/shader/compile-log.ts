/** A compiler's log as messages on lines. */

export interface CompileMessage {
  /** From 1. Messages that name no line, such as a linker's, are put on the first. */
  line: number;
  severity: 'error' | 'warning';
  message: string;
}

export function parseCompileLog(log: string): CompileMessage[] {
  const messages = [...log.matchAll(/(ERROR|WARNING): \d+:(\d+): *([^\n\0]*)/g)].map(
    ([, severity, line, message]): CompileMessage => ({
      line: Math.max(1, Number(line)),
      severity: severity === 'ERROR' ? 'error' : 'warning',
      message,
    }),
  );
  return messages.length > 0 || log.trim() === '' ? messages : [{ line: 1, severity: 'error', message: log.trim() }];
}
