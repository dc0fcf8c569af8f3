/**
 * Which names a program uses whatever its inputs are. Engines leave samplers unbound and matrices zero behind an `if`
 * that is never taken, and that is no fault. This reads tokens only: it does not run the preprocessor.
 */
import type { Link } from '../../gl/state/types.ts';

const closers: Record<string, string> = { '(': ')', '{': '}' };

/** The place after the bracket that closes the one at `start`. */
function afterGroup(tokens: string[], start: number): number {
  const [open, close] = [tokens[start], closers[tokens[start]]];
  let [place, depth] = [start, 0];
  do {
    if (tokens[place] === open) depth++;
    if (tokens[place++] === close) depth--;
  } while (depth > 0 && place < tokens.length);
  return place;
}

function afterStatement(tokens: string[], start: number): number {
  let place = start;
  while (place < tokens.length && tokens[place] !== ';' && tokens[place] !== '{') {
    place = tokens[place] === '(' ? afterGroup(tokens, place) : place + 1;
  }
  return tokens[place] === '{' ? afterGroup(tokens, place) : place + 1;
}

/** A function's tokens, without those that run only on a condition. */
function unconditional(body: string[]): string[] {
  const kept: string[] = [];
  for (let place = 0; place < body.length;) {
    const token = body[place++];
    if (!['if', 'switch', 'else', '?'].includes(token)) {
      kept.push(token);
      continue;
    }
    const branch = token === 'if' || token === 'switch' ? afterGroup(body, place) : place;
    kept.push(...body.slice(place, branch));
    place = afterStatement(body, branch);
    if (body.slice(branch, place).includes('return')) break;
  }
  return kept;
}

const tokensOf = (text: string): string[] => text.match(/\w+|[(){};?]/g) ?? [];

function namesUsedBy(source: string): Set<string> {
  const text = source.replace(/\\\r?\n/g, '').replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' ');
  const bodies = new Map<string, string[]>();
  const define = (name: string, body: string[]): void =>
    void bodies.set(name, (bodies.get(name) ?? []).concat(unconditional(body)));
  for (const [, name, body] of text.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)(.*)/gm)) define(name, tokensOf(body));

  const tokens = tokensOf(text.replace(/^[ \t]*#.*/gm, ''));
  for (let place = 1; place < tokens.length; place++) {
    if (tokens[place] !== '(') continue;
    const [name, start] = [tokens[place - 1], afterGroup(tokens, place)];
    const end = tokens[start] === '{' ? afterGroup(tokens, start) : start;
    define(name, tokens.slice(start, end));
    place = end - 1;
  }
  const used = new Set(['main']);
  for (const name of used) for (const token of bodies.get(name) ?? []) used.add(token);
  return used;
}

const namesOfLinks = new WeakMap<Link, Set<string>[]>();

/** Takes a uniform's name as the browser gives it, such as `lights[1].map` or `Block.member`. */
export function isAlwaysUsed(link: Link, uniform: string): boolean {
  let stages = namesOfLinks.get(link);
  if (!stages) namesOfLinks.set(link, (stages = link.shaders.map(({ source }) => namesUsedBy(source))));
  const name = uniform
    .replace(/\[\d+\]$/, '')
    .split('.')
    .at(-1)!;
  return stages.some((used) => used.has(name));
}
