import type { DocumentFormat } from '../document.ts';
import { textFormat } from '../documents/text-format.ts';

/** glTF, in JSON or binary. */
export const gltfFormat: DocumentFormat = {
  ...textFormat(['gltf', 'glb'], async () => (await import('./syntax.ts')).gltfSyntax),
  read: async (file) => (await import('./read-gltf.ts')).readGltf(file),
};
