import { textFormat } from '../documents/text-format.ts';

/** V-Ray's materials. */
export const vrmatFormat = textFormat(
  ['vrmat', 'vismat'],
  async () => (await import('./syntax.ts')).vrmatSyntax,
);
