import {
  boolean,
  defineNode,
  integer,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../query/kind.ts';

/** An indexed folder, with the settings that it was indexed with. No two lie inside each other. */
export const Folder = defineNode('Folder', {
  path: text(),
  /** Pairs, by position: stored prefix and local folder. */
  mapFrom: texts(),
  mapTo: texts(),
  searchPaths: texts(),
  ignore: texts(),
  codePage: optional(text()),
  /** When the last run finished; null before the first one has. */
  indexedMs: optional(integer()),
  /** A run has changed the graph and not finished, so the next must not trust what it skips. */
  unfinished: boolean(),
  /** A search has missed a file that the walk has, and no walk will see a change when it is back. */
  contradicted: boolean(),
  /** Why the last run could not reach it. */
  error: optional(text()),
  maxFolders: optional(texts()),
  /** The settings that were given for a folder inside it, each as JSON with its `path`. */
  subfolderSettings: optional(texts()),
  /** The `READER_VERSION` by which its files were read, or are marked to be. */
  readerVersion: optional(integer()),
  /** The mapped and `subst` drives with which its paths were followed, as `R:/=//nas/art`. */
  drives: optional(texts()),
});
export type FolderRow = RowOf<typeof Folder>;

/** A directory that the walk visited. An equal digest means that none of its files changed. */
export const Directory = defineNode(
  'Directory',
  {
    folderId: link('Folder', 'HAS_DIRECTORY', 'in'),
    path: text(),
    digest: text(),
    /** Why it could not be listed; what was known of it is kept. */
    error: optional(text()),
    /** Scenes in or under it that an ignore pattern keeps out of the graph. */
    ignoredScenes: integer(),
    /** Its device and inode, which change when a share is mounted on it or leaves it. */
    identity: optional(text()),
    /** It looks like the mount point of a share that is away, so its graph is kept. */
    away: optional(boolean()),
  },
  { indexes: [['folderId'], ['error'], ['ignoredScenes']] },
);
export type DirectoryRow = RowOf<typeof Directory>;

/** A link that the walk followed, so that a path through it can be understood without the disk. */
export const Alias = defineNode(
  'Alias',
  {
    folderId: link('Folder', 'HAS_ALIAS', 'in'),
    /** The directory that holds the link; empty for another spelling of the folder itself. */
    directory: text(),
    path: text(),
    realPath: text(),
  },
  { indexes: [['folderId']] },
);
export type AliasRow = RowOf<typeof Alias>;

/** A directory that the walk does not cover but a search looked into, with what it then held. */
export const SearchedDirectory = defineNode(
  'SearchedDirectory',
  { folderId: link('Folder', 'LOOKS_INTO', 'in'), path: text(), entries: texts() },
  { indexes: [['folderId']] },
);
export type SearchedDirectoryRow = RowOf<typeof SearchedDirectory>;
