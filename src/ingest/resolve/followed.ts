import type { FileRow } from '../../graph/model/files.ts';
import type { Disk } from '../../paths/disk.ts';
import type { Reach } from '../../paths/reach.ts';

/** What is needed to follow the paths in one script or package. */
export interface PathContext {
  disk: Disk;
  reach: Reach;
  /** The folder that holds the file. */
  folder: string;
  searchPaths: readonly string[];
}

/** A row that states a path, and the files that the path leads to. */
export interface Followed<Row> {
  row: Row;
  files: FileRow[];
}
