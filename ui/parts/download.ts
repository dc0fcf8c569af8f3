/** Hands a file to the browser's downloads. */
export function download(file: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(file);
  link.download = name.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '-').replace(/^[.\s]+/, '');
  link.click();
  // The browser reads the file after the click returns, and says nothing when it has.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
