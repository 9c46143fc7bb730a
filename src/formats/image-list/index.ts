import type { DocumentFormat } from '../document.ts';
import { textFormat } from '../documents/text-format.ts';

const list = textFormat(['ifl'], async () => (await import('./syntax.ts')).imageListSyntax);

/** Its lines are names only: the resolver follows a list, and tells of its faults, for each scene. */
export const imageListFormat: DocumentFormat = {
  ...list,
  async read(file) {
    const { coverage, paths, names, problems } = await list.read(file);
    const all = [...paths.map(({ storedPath }) => storedPath), ...names];
    return coverage === 'UNREAD'
      ? { coverage, paths: [], names: all, problems }
      : { coverage: 'FOLLOWED', paths: [], names: all, problems: [] };
  },
};
