/** Keeps Chromium from contacting anything that it was not told to open. */
export const quietFlags: string[] = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Flags that choose the WebGL driver: one of two in software, or the machine's own. */
export const driverFlags = {
  swiftshader: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  llvmpipe: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
  gpu: ['--ignore-gpu-blocklist', '--enable-gpu'],
} as const;
export type Driver = keyof typeof driverFlags;
