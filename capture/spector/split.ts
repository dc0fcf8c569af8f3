import { checkLimit } from '../error.ts';
import { parsedCost } from '../file/decode.ts';

const [quote, comma, backslash, openList, closeList, openRecord, closeRecord] = [...'",\\[]{}'].map((character) =>
  character.charCodeAt(0),
);

/**
 * Cuts a Spector.js file, which may be longer than a string can be, into the text of each command and the text of
 * all the rest. It follows only strings and brackets, and leaves the parsing to JSON.parse, which no streaming
 * parser comes near for speed.
 */
export class CommandSplitter {
  /** The file so far, with its list of commands left empty. */
  rest = '';
  sawCommands = false;
  #command: string | undefined;
  #commands = 0;
  #depth = 0;
  #containers = 0;
  #inString = false;
  #escaped = false;
  /** The end of `rest`, kept apart because looking into a growing string copies all of it each time. */
  #tail = '';

  /** Whether the text so far stops inside a value. */
  get unfinished(): boolean {
    return this.#depth > 0;
  }

  /** Takes the next piece of the file, and gives the commands that it completes. */
  push(text: string): string[] {
    const commands: string[] = [];
    let start = 0;
    const keepUpTo = (end: number): void => {
      this.#keep(text.slice(start, end));
      start = end;
    };
    for (let at = 0; at < text.length; at++) {
      if (this.#inString) {
        at = this.#skipString(text, at);
        continue;
      }
      const code = text.charCodeAt(at);
      if (code === quote) this.#inString = true;
      else if (code === openList || code === openRecord) {
        checkLimit('jsonNesting', ++this.#depth);
        checkLimit('parsedBytes', ++this.#containers * parsedCost.container);
        if (this.#depth !== 2 || code !== openList || this.sawCommands) continue;
        keepUpTo(at + 1);
        this.sawCommands = /"commands"\s*:\s*\[$/.test(this.#tail);
        if (this.sawCommands) this.#command = '';
      } else if (code === comma || code === closeList || code === closeRecord) {
        if (this.#depth === 2 && this.#command !== undefined) {
          keepUpTo(at);
          if (code === comma || this.#commands > 0 || this.#command.trim()) commands.push(this.#command);
          this.#commands++;
          this.#command = code === comma ? '' : undefined;
          if (code === comma) start++;
        }
        if (code !== comma) this.#depth--;
      }
    }
    keepUpTo(text.length);
    return commands;
  }

  #keep(text: string): void {
    if (this.#command === undefined) {
      this.rest += text;
      this.#tail = (this.#tail + text.slice(-256)).slice(-256);
    } else this.#command += text;
    checkLimit('jsonPartBytes', (this.#command ?? this.rest).length);
  }

  /** Gives the place of the closing quote, or the end of the text. */
  #skipString(text: string, from: number): number {
    if (this.#escaped) from++;
    for (;;) {
      const found = text.indexOf('"', from);
      const end = found < 0 ? text.length : found;
      let before = end;
      while (before > from && text.charCodeAt(before - 1) === backslash) before--;
      const escaped = (end - before) % 2 === 1;
      if (found < 0 || !escaped) {
        this.#escaped = escaped;
        this.#inString = found < 0;
        return end;
      }
      from = end + 1;
    }
  }
}
