import { SHORT_HEADER, chunkAt } from './chunks.ts';
import { limits } from './limits.ts';
import { TextSearch } from './text-search.ts';

/** Told of a line of text, with the id of its leaf and of the outermost chunk; 0 outside chunks. */
type Visitor = (text: string, id: number, top: number) => void;

/**
 * Searches a whole stream for lines with something like an extension. It goes leaf by leaf, so that
 * a header is not taken for part of a name. What is not chunks is searched as it is.
 */
export function visitLeafTexts(bytes: Buffer, codePage: number | null, visit: Visitor): void {
  const search = new TextSearch(bytes, codePage);
  const searchLeaf = (start: number, end: number, id: number, top: number) => {
    for (const text of search.lines(start, end)) visit(text, id, top);
  };
  const searchChunks = (start: number, end: number, depth: number, outermost: number) => {
    if (!isChunks(bytes, start, end) || depth === limits.chunkDepth)
      return searchLeaf(start, end, 0, outermost);
    for (let at = start; at < end && search.mayFind(at, end);) {
      const chunk = chunkAt(bytes, at);
      if (!chunk) return;
      const top = depth === 0 ? chunk.id : outermost;
      at = chunk.end;
      if (!search.mayFind(chunk.start, chunk.end)) continue;
      if (chunk.isContainer) searchChunks(chunk.start, chunk.end, depth + 1, top);
      else searchLeaf(chunk.start, chunk.end, chunk.id, top);
    }
  };
  searchChunks(0, bytes.length, 0, 0);
}

function isChunks(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at + SHORT_HEADER <= end) at = chunkAt(bytes, at)?.end ?? Infinity;
  return at === end;
}
