import { textFormat } from '../documents/text-format.ts';

/** Wavefront materials. */
export const mtlFormat = textFormat(['mtl'], async () => (await import('./syntax.ts')).mtlSyntax);
