import type { Drive } from './drives.ts';

/** Stored paths under `from` (a drive, a share or any prefix) lie under the local folder `to`. */
export interface Mapping {
  from: string;
  to: string;
}

/** A file or folder on this machine. */
export interface DiskEntry {
  /** Absolute, with forward slashes, spelled as the disk spells it, links followed. */
  path: string;
  kind: 'file' | 'folder';
  size: number;
  modifiedMs: number;
  /** Another path that differs only in letter case, in any segment, sorts before this one. */
  twin: boolean;
}

export interface ResolverSettings {
  mappings: readonly Mapping[];
  /** Local folders, tried after the project's user paths, for every type of asset. */
  searchPaths: readonly string[];
  /** Where 3ds Max is installed, for checking the paths that lead into an installation. */
  maxFolders?: readonly string[];
  /** The indexed folders: a host that holds one counts as configured. */
  folders: readonly string[];
  /** This machine's mapped and `subst` drives. */
  drives?: readonly Drive[] | undefined;
  /** Mount points whose share is not mounted: what is not found there may well exist. */
  away?: readonly string[];
  /** For an `.mxp` or `.ifl` that is not Unicode: `1251`, `shift_jis`. Windows-1252 if absent. */
  codePage?: string | number | undefined;
}

export type ResolutionStatus =
  'OK' | 'FOUND_ELSEWHERE' | 'MISSING' | 'OUTPUT' | 'INSTALLATION' | 'UNDETERMINED' | 'NOT_NEEDED';

export type ResolutionStep =
  | 'STORED_PATH'
  | 'PROJECT_RELATIVE'
  | 'SCENE_RELATIVE'
  | 'SCENE_FOLDER'
  | 'USER_PATH'
  | 'SEARCH_PATH'
  | 'SCENE_SUBFOLDER'
  | 'INSTALLATION'
  | 'OPEN_SCENE';

/** Where a stored path leads. Without an `entry` nothing is there, and `path` is where it belongs. */
export interface Target {
  path: string;
  entry: DiskEntry | null;
}

export interface Resolution {
  status: ResolutionStatus;
  step: ResolutionStep | null;
  /** For a path with tokens, the first match. */
  target: Target;
  /** Every match of a path with tokens, or the images that an `.ifl` lists; otherwise empty. */
  members: Target[];
  /** With the status UNDETERMINED: the files found that its placeholders could stand for. */
  possible: Target[];
  /** Set when the path has placeholders: the local path with those kept, as people would ask for it. */
  pattern: string | null;
  /** Why the answer is what it is, where that is not plain: an unmapped drive, a host not contacted. */
  note: string | null;
  /** The folded file names that the search looked for, an `.ifl`'s images included; tokens kept. */
  names: string[];
  /** Something that the path leads through could not be read (an `.ifl`), so users may be unknown. */
  problem: { code: string; message: string } | null;
}

export interface SceneResolution {
  /** One for each stored path, in order. */
  resolutions: Resolution[];
  /** The folder of the nearest `.mxp` at or above the scene. */
  projectFolder: string | null;
  /** The `.mxp`'s `ProjectFolder`: where its author kept the project. Offered, never applied. */
  authorFolder: string | null;
  /** The project's user paths, as local paths. */
  userPaths: string[];
  /** Such as an `.mxp` that cannot be read. */
  problems: { code: string; message: string }[];
}

/** Whether someone must fix it if a file of a path with this status is not there. */
export function isNeeded(status: ResolutionStatus): boolean {
  return status === 'OK' || status === 'FOUND_ELSEWHERE' || status === 'MISSING';
}
