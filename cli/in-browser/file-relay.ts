/** Hands a file to the command line as a download. The top frame starts it, since a sandboxed one may not. */
export class FileRelay {
  file?: Blob;
  private expected?: string;

  constructor() {
    // Added before the page's own listeners, so that they never see the message.
    addEventListener('message', (event) => this.receive(event), true);
  }

  expect(name: string): void {
    this.expected = name;
  }

  send(name: string): void {
    window.top!.postMessage({ name, file: this.file }, '*');
  }

  private receive(event: MessageEvent<{ name?: string; file: Blob } | undefined>): void {
    if (this.expected === undefined || event.data?.name !== this.expected) return;
    event.stopImmediatePropagation();
    const link = document.createElementNS('http://www.w3.org/1999/xhtml', 'a');
    Object.assign(link, { href: URL.createObjectURL(event.data.file), download: this.expected }).click();
  }
}
