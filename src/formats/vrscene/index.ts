import { textFormat } from '../documents/text-format.ts';

/** V-Ray's scenes. */
export const vrsceneFormat = textFormat(
  ['vrscene'],
  async () => (await import('./syntax.ts')).vrsceneSyntax,
);
