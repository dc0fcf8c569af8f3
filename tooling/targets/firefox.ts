import { buildExtension } from '../build-extension.ts';

export function build(): Promise<void> {
  return buildExtension('firefox');
}
