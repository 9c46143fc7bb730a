import { limits } from '../limits.ts';
import { TextSearch } from '../text-search.ts';

/** Text in a leaf whose layout the scan does not know. */
export interface FoundText {
  key: number;
  /** The leaf's id, and that of its outermost container within the item, or 0. */
  id: number;
  top: number;
  text: string;
}

/** The text that the scan comes across. Only that is kept, never the leaf around it. */
export class FoundTexts {
  readonly list: FoundText[] = [];
  /** Whether a limit ended the search. The scan goes on without it. */
  isFull = false;
  private readonly codePage: number | null;
  private search = new TextSearch(Buffer.alloc(0), null);
  private characters = 0;

  constructor(codePage: number | null) {
    this.codePage = codePage;
  }

  /** Later ranges are of these bytes. */
  begin(bytes: Buffer): void {
    this.search = new TextSearch(bytes, this.codePage);
  }

  mayFind(start: number, end: number): boolean {
    return !this.isFull && this.search.mayFind(start, end);
  }

  add(start: number, end: number, key: number, id: number, top: number): void {
    for (const text of this.search.lines(start, end)) {
      this.characters += text.length;
      this.isFull =
        this.list.length === limits.foundTexts || this.characters > limits.foundCharacters;
      if (this.isFull) return;
      this.list.push({ key, id, top, text });
    }
  }
}
