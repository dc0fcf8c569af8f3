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

/** Chromium obeys only the last such flag, so this repeats the features that Playwright switches off. */
const featuresOff = [
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'HttpsUpgrades', 'LensOverlay'],
  ...['HttpsFirstBalancedModeAutoEnable', 'MediaRouter', 'PaintHolding', 'SuppressFullscreenFromUnfocusedView'],
  ...['ThirdPartyStoragePartitioning', 'AvoidCorsURLLoaderRestartOnRedirect', 'TcpPortRandomizationWin'],
  ...['OptimizationHints', 'NetworkTimeServiceQuerying', 'AimEnabled', 'PreconnectToSearch'],
  ...['msForceBrowserSignIn', 'msEdgeUpdateLaunchServicesPreferredVersion'],
  // Each window would start a renderer for the address bar's popup.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup'],
];

/** Spares a browser that nobody looks at the work of showing its pages. A software driver is slow at compositing. */
export function unwatchedFlags(driver: Driver): string[] {
  return [
    `--disable-features=${featuresOff.join()}`,
    ...(driver === 'swiftshader' ? ['--disable-gpu-compositing'] : []),
  ];
}
