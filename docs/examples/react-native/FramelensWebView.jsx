import { useEffect, useRef, useState } from 'react';
import { WebView } from 'react-native-webview';
import { startRelay } from './relay.js';

/** A WebView that `framelens listen` can capture. `scriptUrl` is the `src` of the tag that the command prints. */
export function FramelensWebView({ scriptUrl, onMessage, ...props }) {
  const webView = useRef(null);
  const relay = useRef(null);
  const [script, setScript] = useState();

  useEffect(() => {
    fetch(scriptUrl)
      .then(async (response) => {
        const text = await response.text();
        if (!response.ok) throw new Error(text);
        setScript(text);
      })
      .catch((error) => {
        console.warn(`The page runs without Framelens: ${error.message}`);
        setScript('');
      });
    relay.current = startRelay(scriptUrl, (code) => webView.current?.injectJavaScript(code));
    return relay.current.stop;
  }, [scriptUrl]);

  // The script must run before the page makes its context.
  if (script === undefined) return null;
  return (
    <WebView
      {...props}
      ref={webView}
      injectedJavaScriptBeforeContentLoaded={`${script}\ntrue;`}
      onMessage={(event) => relay.current.fromPage(event.nativeEvent.data) || onMessage?.(event)}
    />
  );
}
