declare module 'virtual:framelens-agent' {
  /** library/agent.ts, bundled by tooling/targets/library.ts. */
  const text: string;
  export default text;
}
