import type { Visibility } from '../../../analysis/missing/visibility.ts';
import {
  DocumentPathsDocument,
  MissingDocument,
  ReferencesWithStatusDocument,
  type ReferenceStatus,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';

export interface MissingFile {
  path: string;
  /** The scene or the document that names it. */
  scene: string;
  type: string;
  storedPath: string;
  note: string | null;
  candidates: string[];
  visibility: Visibility;
  /** In a document. */
  line?: number | null;
}

/** A path that leads to no file here, and that nobody needs to fix. */
export type OtherPath = Pick<MissingFile, 'scene' | 'type' | 'storedPath' | 'note'>;

interface Selection {
  folder: string | undefined;
  /** Only scenes' references have one. */
  type: string | undefined;
}

export async function askMissing(session: Session, selection: Selection): Promise<MissingFile[]> {
  const references = await session.pages(
    MissingDocument,
    { ...selection },
    (data) => data.references,
  );
  const inScenes = references.flatMap(
    ({ scene, type, storedPath, status, note, files, candidates, visibility }) =>
      files.nodes.map(({ path }) => ({
        path,
        scene: scene.path,
        type,
        storedPath,
        note,
        // The candidates of an image list that was found are none for its images.
        candidates: status === 'MISSING' ? candidates.map((file) => file.path) : [],
        visibility,
      })),
  );
  const inDocuments = (await askDocumentPaths(session, 'MISSING', selection)).map(
    ({ document, role, storedPath, note, target, candidates, line }): MissingFile => ({
      path: target.path,
      scene: document.path,
      type: role,
      storedPath,
      note,
      candidates: candidates.map(({ path }) => path),
      visibility: 'UNKNOWN',
      line,
    }),
  );
  return [...inScenes, ...inDocuments];
}

export async function askWithStatus(
  session: Session,
  status: ReferenceStatus,
  selection: Selection,
): Promise<OtherPath[]> {
  const references = await session.pages(
    ReferencesWithStatusDocument,
    { ...selection, status },
    (data) => data.references,
  );
  return [
    ...references.map(({ scene, ...rest }) => ({ scene: scene.path, ...rest })),
    ...(await askDocumentPaths(session, status, selection)).map(
      ({ document, role, storedPath, note }) => ({
        scene: document.path,
        type: role,
        storedPath,
        note,
      }),
    ),
  ];
}

async function askDocumentPaths(
  session: Session,
  status: ReferenceStatus,
  { folder, type }: Selection,
) {
  if (type !== undefined) return [];
  return session.pages(
    DocumentPathsDocument,
    { status, folder },
    (data) => data.documentReferences,
  );
}
