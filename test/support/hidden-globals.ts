/** A page's script that takes the names of the browser's classes for its own, in each way that a script can. */
export const hidesGlobals = `var URL = 'mine', Blob = 1, Request = 2, Worker = 3;
  function Event() {} function Image() {} function Text() {} function WeakMap() {} function TextEncoder() {}
  class Response {} const Set = 4; function Map() {}`;
