import type { FileRow } from '../graph/model/files.ts';
import type { FolderRow } from '../graph/model/folders.ts';
import type { Change } from '../graph/query/change.ts';
import type { GraphStore } from '../graph/store/store.ts';
import type { Disk } from '../paths/disk.ts';
import type { Resolvers } from './resolvers.ts';

export interface IndexReport {
  folder: string;
  /** Files that are new, have other content, or are gone. */
  added: number;
  changed: number;
  removed: number;
  scenesRead: number;
  /** Scenes that were not read again, but whose paths were followed again. */
  scenesResolved: number;
}

export function changedAnything(report: IndexReport): boolean {
  const { added, changed, removed, scenesRead, scenesResolved } = report;
  return added + changed + removed + scenesRead + scenesResolved > 0;
}

export interface Progress {
  folder: string;
  phase: 'walk' | 'read' | 'resolve';
  done: number;
  /** Not known while walking. */
  total: number | null;
}

/** What the walk saw change. From it the resolve stage knows whose paths to follow again. */
export interface ChangedNames {
  /** A file of this name came or went. */
  moved(name: string): void;
  /** A file of this name has other content. */
  edited(name: string): void;
  everything(): void;
}

/** What the stages of one index run over one folder share. */
export interface Run {
  readonly store: GraphStore;
  readonly folder: FolderRow;
  /** All of the store's. */
  readonly folders: readonly FolderRow[];
  readonly disk: Disk;
  readonly resolvers: Resolvers;
  readonly affected: ChangedNames;
  readonly report: IndexReport;
  /** The user asked to trust nothing that is stored. */
  readonly isForced: boolean;
  /** The store had no file of the folder when it began. */
  readonly isFirst: boolean;
  isIgnored(path: string): boolean;
  /** Also marks the folder unfinished, so that the next run makes up for a kill. */
  write(changes: readonly Change[]): Promise<void>;
  /** The next write takes these files away, and must record that in their history. */
  noteDepartures(files: readonly FileRow[]): void;
  progress(phase: Progress['phase'], done: number, total: number | null): void;
  /** The directories that searches first looked into since the last call. */
  takeSearchedDirectories(): string[];
  /** Drops cached listings: those of the walk may be stale, and must not count as searched. */
  forgetDisk(): void;
}
