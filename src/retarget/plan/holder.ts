import type { DocumentReferenceRow } from '../../graph/model/documents.ts';
import type { FileRow } from '../../graph/model/files.ts';
import type { ReferenceOrigin, ReferenceRow } from '../../graph/model/references.ts';

/** A path that a plan can change, in a scene or in another file. Then `sceneId` is that file's. */
export interface StoredReference extends Pick<
  ReferenceRow,
  | 'id'
  | 'sceneId'
  | 'scenePath'
  | 'position'
  | 'assetId'
  | 'type'
  | 'typeKey'
  | 'storedPath'
  | 'nameKey'
  | 'role'
  | 'status'
  | 'targetId'
  | 'nested'
> {
  origin: ReferenceOrigin | 'DOCUMENT' | 'IMAGE_LIST';
  /** As a document has it. `storedPath` is then its first place, with any prefix applied. */
  written?: Pick<DocumentReferenceRow, 'storedPath' | 'places' | 'searchedByHost'>;
}

/** A file with the paths that it stores. */
export interface Holder {
  kind: 'scene' | 'document' | 'list';
  file: FileRow;
  references: StoredReference[];
  /** A file that loads it, for a list and for a document outside the folders: they search as that does. */
  user: FileRow | null;
}

export function isInDocument({ origin }: StoredReference): boolean {
  return origin === 'DOCUMENT' || origin === 'IMAGE_LIST';
}
