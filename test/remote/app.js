import { h, render } from 'preact';
import { FramelensWebView } from '../../docs/examples/react-native/FramelensWebView.jsx';

window.ownMessages = [];
window.startApp = (scriptUrl, uri) => {
  const onMessage = (event) => window.ownMessages.push(event.nativeEvent.data);
  render(h(FramelensWebView, { scriptUrl, source: { uri }, onMessage }), document.body);
};
