import type { Parser } from './syntax.ts';

/** A longer string or line is not parsed, but still searched for names. */
export const MAX_TOKEN_LENGTH = 64 * 1024;

/** The part of a text that is in memory. */
export class TextWindow {
  text = '';
  /** Of `text` in the whole, in characters. */
  offset = 0;
  /** Whatever begins before this index and is no longer than the lookahead ends within `text`. */
  limit = 0;
  isLast = false;
  #counted = 0;
  #line = 1;

  /** Linear as long as the indexes do not decrease. */
  lineAt(index: number): number {
    const part = this.text.slice(Math.min(index, this.#counted), Math.max(index, this.#counted));
    const step = index < this.#counted ? -1 : 1;
    for (let at = part.indexOf('\n'); at >= 0; at = part.indexOf('\n', at + 1)) this.#line += step;
    this.#counted = index;
    return this.#line;
  }

  drop(length: number): void {
    this.lineAt(length);
    this.text = this.text.slice(length);
    this.offset += length;
    this.#counted = 0;
  }
}

export type Pieces = AsyncIterable<string> | Iterable<string>;

/** Moves a window over a text of any length. */
export async function slide(pieces: Pieces, parse: Parser, lookahead = MAX_TOKEN_LENGTH) {
  const window = new TextWindow();
  const step = (isLast: boolean) => {
    // Each replacement keeps the length, so that positions stay those of the file's own text.
    window.text = window.text.replace(/\r(?=[^\n])/g, '\n');
    if (isLast) window.text = blankPadding(window.text);
    window.isLast = isLast;
    window.limit = window.text.length - (isLast ? 0 : lookahead);
    window.drop(parse(window));
  };
  for await (const piece of pieces) {
    window.text += piece;
    if (window.text.length > 2 * lookahead) step(false);
  }
  step(true);
}

/** Some programs leave NULs or the DOS end-of-file mark at the end. */
function blankPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  return text.slice(0, end).padEnd(text.length);
}
