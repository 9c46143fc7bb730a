import { textFormat } from '../documents/text-format.ts';

/** MaterialX. */
export const materialXFormat = textFormat(
  ['mtlx'],
  async () => (await import('./syntax.ts')).materialXSyntax,
);
