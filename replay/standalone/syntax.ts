/** A capture's text and numbers as JavaScript inside an HTML file. Whatever the text is, it stays text. */
import { formatNumber } from '../../analysis/format.ts';
import { GL } from '../../gl/constants.ts';

/** What could end or open a script element, what a parser would change or drop, and what hides or reorders text. */
const hazards = /<(?=[/!]|script)|[^\P{Cc}\n\t]|[\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/giu;

const escaped = (code: string): string =>
  code.replace(hazards, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const stringLiteral = (text: string): string => escaped(JSON.stringify(text));

/** A shader keeps its lines. */
export function textLiteral(text: string): string {
  return text.includes('\n') ? `\`${escaped(text.replace(/\\|`|\$(?=\{)/g, '\\$&'))}\`` : stringLiteral(text);
}

export const comment = (text: string): string => `// ${escaped(text.replaceAll('\n', ' '))}`;

export function htmlText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ');
}

export function numberList(numbers: ArrayLike<number>): string {
  return `[${Array.from(numbers, formatNumber).join(', ')}]`;
}

/** An identifier in camel case, from any words. It may still be taken or reserved. */
export function identifier(...phrases: string[]): string {
  const words = phrases.flatMap((phrase) => phrase.slice(0, 48).match(/[A-Za-z0-9]+/g) ?? []);
  const name = words
    .map((word, index) => (index > 0 ? word[0].toUpperCase() : word[0].toLowerCase()) + word.slice(1))
    .join('');
  return /^[a-z]/.test(name) ? name : `_${name}`;
}

/** The constants are listed as WebGL1's, then WebGL2's, then the extensions'. */
const constantNames = Object.keys(GL);
const coreConstants = {
  1: new Set(constantNames.slice(0, constantNames.indexOf('READ_BUFFER'))),
  2: new Set(constantNames.slice(0, constantNames.indexOf('MAX_CLIENT_WAIT_TIMEOUT_WEBGL') + 1)),
};

export const isOnContext = (constant: string, version: 1 | 2): boolean => coreConstants[version].has(constant);
