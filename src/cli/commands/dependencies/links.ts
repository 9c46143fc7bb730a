import { DocumentReference } from '../../../graph/model/documents.ts';
import { File, type DependsOnRow, type FileRow } from '../../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../../graph/model/references.ts';
import type { Reader } from '../../../resolvers/core/reader.ts';

type StoredPath = Pick<ReferenceRow, 'type' | 'storedPath' | 'status'>;

/** A file, and a file that it needs. */
export interface Link {
  from: { path: string };
  to: { path: string };
  /** The path that states it, in a scene or in a document. */
  reference: (StoredPath & { active: boolean; overlay: boolean }) | null;
  documentReference: StoredPath | null;
  /** It also loads when the scene that has it is brought into another. */
  nested: boolean;
}

/** A link for each edge. `files` are those that need not be read again. */
export async function linksOf(
  { load }: Reader,
  edges: readonly DependsOnRow[],
  files: readonly FileRow[],
  activeOnly = false,
): Promise<Map<DependsOnRow, Link>> {
  const known = new Map(files.map((file) => [file.id, file]));
  const linkOf = async (edge: DependsOnRow): Promise<Link> => {
    const inScene = await load.byId(Reference, edge.sourceId);
    const inDocument = inScene ? null : await load.byId(DocumentReference, edge.sourceId);
    return {
      from: known.get(edge.fromId) ?? (await load.linked(File, edge.fromId)),
      to: known.get(edge.toId) ?? (await load.linked(File, edge.toId)),
      reference: inScene && {
        ...storedPath(inScene.type, inScene),
        active: inScene.active,
        overlay: !inScene.nested,
      },
      documentReference: inDocument && storedPath(inDocument.role, inDocument),
      nested: activeOnly ? edge.activeNested : edge.nested,
    };
  };
  return new Map(
    await Promise.all([...new Set(edges)].map(async (edge) => [edge, await linkOf(edge)] as const)),
  );
}

function storedPath(type: string, { storedPath, status }: Omit<StoredPath, 'type'>): StoredPath {
  return { type, storedPath, status };
}
