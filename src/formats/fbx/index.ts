import type { DocumentFormat } from '../document.ts';

/** FBX, in binary or text. It is searched for names. */
export const fbxFormat: DocumentFormat = {
  kind: 'document',
  extensions: ['fbx'],
  read: async (file) => (await import('./read-fbx.ts')).readFbx(file),
};
