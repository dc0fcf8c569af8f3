/** Halves the text of a table of constants, whose names are made of few words and whose values mostly rise by one. */

const radix = 36;

/** An expression that gives the same names and values, in the same order. */
export function packConstants(table: Record<string, number>): string {
  const words = [...new Set(Object.keys(table).flatMap((name) => name.split('_')))];
  if (words.length > radix ** 2) throw new Error('The names have too many words to give each two digits.');
  let before = 0;
  const rows = Object.entries(table).map(([name, value]) => {
    const digits = name.split('_').map((word) => words.indexOf(word).toString(radix).padStart(2, '0'));
    const step = value - before;
    before = value;
    return digits.join('') + (step === 1 ? '' : `:${step}`);
  });
  return `((words, value) => Object.fromEntries('${rows.join()}'.split(',').map((row) => {
    const [digits, step = 1] = row.split(':');
    return [digits.match(/../g).map((pair) => words[parseInt(pair, ${radix})]).join('_'), (value += +step)];
  })))('${words.join()}'.split(','), 0)`;
}
