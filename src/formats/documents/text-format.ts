import type { DocumentFormat } from '../document.ts';
import type { Syntax } from './syntax.ts';

/** A format that is followed and rewritten by its syntax, which is loaded on first use. */
export function textFormat(
  extensions: string[],
  load: () => Promise<Syntax>,
): DocumentFormat & Required<Pick<DocumentFormat, 'rewrite'>> {
  return {
    kind: 'document',
    extensions,
    async read(file) {
      const [{ readDocument, parseOrSearch }, syntax] = await Promise.all([
        import('./read.ts'),
        load(),
      ]);
      return readDocument(file, (document) => parseOrSearch(document, syntax));
    },
    rewrite: async (file, changes) =>
      (await import('./rewrite.ts')).rewriteText(file, changes, await load()),
  };
}
