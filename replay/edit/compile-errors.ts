import { GL } from '../../gl/constants.ts';
import type { ShaderError, ShaderStage } from './types.ts';

export const shaderTypes: Record<ShaderStage, number> = { vertex: GL.VERTEX_SHADER, fragment: GL.FRAGMENT_SHADER };

/** The errors in a compiler's log, whose lines read "ERROR: 0:12: 'x' : undeclared identifier". */
export function errorsInLog(log: string): Pick<ShaderError, 'line' | 'message'>[] {
  const errors = Array.from(log.matchAll(/^ERROR:\s*(?:-?\d+:(-?\d+|\?)\s*:)?\s*(.+)$/gm), ([, line, message]) => ({
    line: Number(line) > 0 ? Number(line) : undefined,
    message: message.replace(/^''\s*:\s*/, '').trim(),
  }));
  return errors.length > 0 ? errors : [{ message: log || 'The compiler refuses it, and gives no reason.' }];
}
