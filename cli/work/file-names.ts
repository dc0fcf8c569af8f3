/** A name that is one plain file on every system, from any text. */
export function safeFileName(text: string): string {
  const plain = text
    .normalize('NFC')
    .replace(/[\p{C}\p{Zl}\p{Zp}<>:"/\\|?*]/gu, '_')
    .replace(/^[\s.-]+|[\s.]+$/g, '');
  const characters = [...plain].slice(0, 200);
  while (Buffer.byteLength(characters.join('')) > 200) characters.pop();
  return characters.join('').replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_') || 'unnamed';
}

/** Numbers the repeats. Names that differ only in case are one file on Windows and macOS. */
export function distinctNames(names: string[]): string[] {
  const given = new Set(names.map((name) => name.toLowerCase()));
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    const isTaken = (): boolean => taken.has(free.toLowerCase()) || (free !== name && given.has(free.toLowerCase()));
    for (let number = 2; isTaken(); number++) free = `${name}-${number}`;
    taken.add(free.toLowerCase());
    return free;
  });
}
