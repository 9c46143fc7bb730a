import type { DocumentFormat } from '../document.ts';
import { textFormat } from '../documents/text-format.ts';
import { otherFormat } from '../other/index.ts';

const ass = textFormat(['ass', 'gz'], async () => (await import('./syntax.ts')).arnoldSyntax);

/** Arnold's scenes and stand-ins. Only the last extension counts, so each `.gz` file comes here. */
export const arnoldFormat: DocumentFormat = {
  ...ass,
  read: (file) => (/\.ass(?:\.gz)?$/i.test(file.name) ? ass : otherFormat).read(file),
};
