// In place of react-native-webview: the same props and methods, with the page in another browser context.
import { forwardRef, useEffect, useImperativeHandle } from 'react';

export const WebView = forwardRef(({ source, injectedJavaScriptBeforeContentLoaded, onMessage }, ref) => {
  useImperativeHandle(ref, () => ({ injectJavaScript: (code) => void window.runInWebView(code) }));
  window.onWebViewMessage = (data) => onMessage({ nativeEvent: { data } });
  useEffect(() => void window.openWebView(source.uri, injectedJavaScriptBeforeContentLoaded), []);
  return null;
});
