import type { Findings } from './findings.ts';
import type { TextWindow } from './window.ts';

/** What is particular to a text format. Decoding, limits, errors and rewriting are shared. */
export interface Syntax {
  /** From its first text. False for a file that only shares the extension. */
  recognises(head: string): boolean;
  /** How many characters the parser must see at once, if more than `MAX_TOKEN_LENGTH`. */
  lookahead?: number;
  parser(found: Findings): Parser;
}

/** Takes what begins before the window's `limit`, and gives the index at which to go on. */
export type Parser = (window: TextWindow) => number;

/** The text cannot be followed any further. */
export class SyntaxFault extends Error {
  readonly code: string;

  constructor(line: number, cause: string, code = 'DOCUMENT_SYNTAX') {
    super(`Line ${line}: ${cause}. The rest was only searched for file names.`);
    this.code = code;
  }
}
