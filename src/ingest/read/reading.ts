import type { SourceFile } from '../../formats/format.ts';
import type { FileRow } from '../../graph/model/files.ts';
import type { ReferenceRow } from '../../graph/model/references.ts';
import type { AnyRow } from '../../graph/query/kind.ts';
import type { Problem } from '../../maxfile/problem.ts';
import type { Status } from '../../formats/file-status.ts';
import type { FetchedManifest } from './manifest/beside.ts';

export interface ReadTask extends SourceFile {
  /** Of the file's node. */
  id: string;
  /** Of the save that `source` holds. */
  status?: Status;
  /** Null for a scene that has none beside it; undefined when that is not known yet. */
  manifest?: FetchedManifest | null | undefined;
}

/** One file's facts in the shape of the graph. Plain data, made in a worker. */
export type Reading =
  | ({ outcome: 'read' } & FileFacts)
  /** `retry` when the cause lies outside the bytes, so the next run reads it again. */
  | { outcome: 'unreadable'; problem: Problem; retry: boolean };

export interface FileFacts {
  fields: Partial<FileRow>;
  problems: Problem[];
  references: DeclaredReference[];
  /** The rows of `parts` and `shared` kinds, by the kind's name. */
  rows: Record<string, AnyRow[]>;
}

export type ResolvedFields = Pick<
  ReferenceRow,
  'status' | 'step' | 'note' | 'targetId' | 'patternKey' | 'missingCount'
>;

/** A reference before its path has been followed. */
export type DeclaredReference = Omit<ReferenceRow, keyof ResolvedFields>;

export function readingOf(facts: Partial<FileFacts>): Reading {
  return { outcome: 'read', fields: {}, problems: [], references: [], rows: {}, ...facts };
}
