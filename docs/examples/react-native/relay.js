/**
 * Passes strings between a WebView and `framelens listen`. It keeps nothing: the page and the listener resend whatever
 * is lost while the socket is down, and they set the pace themselves.
 *
 * `scriptUrl` is the `src` of the tag that the command prints. `runInPage` runs JavaScript in the WebView.
 */
export function startRelay(scriptUrl, runInPage) {
  let socket;
  let timer;
  let unanswered = 0;

  function connect() {
    unanswered = 0;
    socket = new WebSocket(scriptUrl.replace(/^http/, 'ws').replace(/remote\.js$/, 'socket'));
    socket.onmessage = ({ data }) => {
      unanswered = 0;
      runInPage(`window.framelensReceive?.(${JSON.stringify(data)}); true;`);
    };
    socket.onclose = () => (timer = setTimeout(connect, 1000));
  }

  function stop() {
    clearTimeout(timer);
    socket.onmessage = socket.onclose = null;
    socket.close();
  }

  connect();
  return {
    /** Gives false for a message that is the app's own. */
    fromPage(text) {
      if (typeof text !== 'string' || !text.startsWith('framelens:')) return false;
      if (socket.readyState === WebSocket.OPEN) socket.send(text);
      // The listener answers every probe. A change of network can leave a socket open and dead.
      if (text.includes(':probe:') && ++unanswered > 8) {
        stop();
        connect();
      }
      return true;
    },
    stop,
  };
}
