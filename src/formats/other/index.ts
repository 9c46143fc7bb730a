import type { DocumentFormat } from '../document.ts';

/** For a file of no known format that a scene or a document names. It is searched for names. */
export const otherFormat: DocumentFormat = {
  kind: 'document',
  extensions: [],
  read: async (file) => (await import('./read-other.ts')).readOther(file),
};
