/** Whether a window can be shown to the person at this terminal. */
export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  const alwaysGraphical = process.platform === 'darwin' || process.platform === 'win32';
  return Boolean(DISPLAY || WAYLAND_DISPLAY || (alwaysGraphical && !SSH_CONNECTION));
}
