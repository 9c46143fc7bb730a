import { textFormat } from '../documents/text-format.ts';

/** Wavefront geometry. */
export const objFormat = textFormat(['obj'], async () => (await import('./syntax.ts')).objSyntax);
