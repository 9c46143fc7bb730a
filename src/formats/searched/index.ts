import type { DocumentFormat } from '../document.ts';

const EXTENSIONS =
  'dae 3ds abc vrmesh xmesh cgeo rs mdl ocio ma mb mi rib wrl x3d lwo lws dxf dwg skp blend c4d';

/** Formats that can load other files, and that are only searched for names. */
export const searchedFormat: DocumentFormat = {
  kind: 'document',
  extensions: EXTENSIONS.split(' '),
  read: async (file) => (await import('./read-searched.ts')).readSearched(file),
};
