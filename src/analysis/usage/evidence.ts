import type { FileRow } from '../../graph/model/files.ts';

export type EvidenceKind =
  | 'UNRESOLVED_PATH'
  | 'PLACEHOLDER'
  | 'NAME_IN_TEXT'
  | 'COMPANION'
  | 'NAMED_FOLDER'
  | 'OPEN_SCENE'
  | 'COMPUTED_INCLUDE'
  | 'SERVICE_FILE'
  | 'NOT_READ';

/** One reason to think that a file is in use, although no path leads to it. */
export interface Evidence {
  kind: EvidenceKind;
  /** The file that may use it; null where no single one does. */
  by: Pick<FileRow, 'id' | 'path'> | null;
  /** The path or the text as that file has it. */
  text: string | null;
  /** Where a scene's reference is the evidence. */
  referenceId: string | null;
  /** A sentence that says who and how. */
  description: string;
}

/** The evidence of one kind for each of the files, in their order. */
export type EvidenceSource = (files: readonly FileRow[]) => Promise<Evidence[][]>;

/** `how` goes on from the path of the file that may use it. */
export function evidenceBy(
  kind: EvidenceKind,
  by: Pick<FileRow, 'id' | 'path'>,
  text: string | null,
  how: string,
  referenceId: string | null = null,
): Evidence {
  return {
    kind,
    by: { id: by.id, path: by.path },
    text,
    referenceId,
    description: `${by.path} ${how}.`,
  };
}

export function generalEvidence(
  kind: EvidenceKind,
  description: string,
  by: Evidence['by'] = null,
): Evidence {
  return { kind, by, text: null, referenceId: null, description };
}
