/** All that the command line prints goes through here, so that a capture's or a page's text stays text. */

// Control characters, and those that reorder or break a line.
const unsafe = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line, with no character that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(unsafe, escape);
}

let progressShown = false;

function writeLines(stream: NodeJS.WriteStream, lines: string[]): void {
  endProgress();
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** A command's result, on standard output. Each argument is one line. */
export function print(...lines: string[]): void {
  writeLines(process.stdout, lines);
}

/** Notices and errors, on standard error. */
export function warn(...lines: string[]): void {
  writeLines(process.stderr, lines);
}

export function printJson(value: unknown): void {
  // What is left to escape lies inside strings, where the escape is valid JSON too.
  writeLines(process.stdout, JSON.stringify(value, null, 2).split('\n'));
}

/** Rows of a label and a value, with the values lined up. */
export function printFields(rows: [label: string, value: string][]): void {
  const width = Math.max(...rows.map(([label]) => label.length));
  print(...rows.map(([label, value]) => `${label.padEnd(width)}  ${value}`));
}

let last = { step: '', time: 0 };

/** One changing line on a terminal. In a log, a line for each step, and one every few seconds within it. */
export function showProgress(step: string, detail = ''): void {
  const { isTTY, columns } = process.stderr;
  if (step === last.step && Date.now() - last.time < (isTTY ? 100 : 3000)) return;
  last = { step, time: Date.now() };
  const line = `${step}... ${detail}`.trim();
  if (!isTTY) return warn(line);
  process.stderr.write(`\r\x1b[K${printable(line).slice(0, (columns || 80) - 1)}`);
  progressShown = true;
}

export function endProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}
