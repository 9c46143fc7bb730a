import { extensionOf } from '../../text/extension.ts';
import type { DocumentFormat } from '../document.ts';
import { shaderFormat } from '../shader/index.ts';

/** A shader includes these. Too many other programs use them to read each one in a library. */
const HEADERS = ['h', 'inc'];

/** For a file of no known format that a scene or a document names. It is searched for names. */
export const otherFormat: DocumentFormat = {
  kind: 'document',
  extensions: [],
  read: async (file) =>
    HEADERS.includes(extensionOf(file.name))
      ? shaderFormat.read(file)
      : (await import('./read-other.ts')).readOther(file),
  // Only a header has paths.
  rewrite: shaderFormat.rewrite,
};
