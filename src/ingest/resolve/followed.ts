import type { FileRow } from '../../graph/model/files.ts';
import type { Disk } from '../../paths/disk.ts';
import type { Reach } from '../../paths/reach.ts';
import type { Resolver } from '../../paths/resolver.ts';

/** What is needed to follow the paths in one script or package. */
export interface PathContext {
  disk: Disk;
  reach: Reach;
  /** The folder that holds the file. */
  folder: string;
  resolver: Resolver;
}

/** A row that states a path, and the files that the path leads to. */
export interface Followed<Row> {
  row: Row;
  files: FileRow[];
}
