import type { DocumentCoverage } from '../../formats/document.ts';
import {
  boolean,
  defineEdge,
  defineNode,
  integer,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../query/kind.ts';

/** How much of a file's dependencies is known. STALE: unreadable now, earlier facts kept. */
export type ReadState = 'COMPLETE' | 'PARTIAL' | 'STALE' | 'UNREADABLE';

/** A file in an indexed folder, or one that a scene names. Fields ending in `Key` are folded. */
export const File = defineNode(
  'File',
  {
    kind: text<'SCENE' | 'ASSET'>(),
    path: text(),
    pathKey: text(),
    name: text(),
    nameKey: text(),
    extension: text(),
    directory: text(),
    exists: boolean(),
    size: optional(integer()),
    modifiedMs: optional(integer()),
    /** The indexed folder whose walk found it. */
    folderId: optional(text()),
    /** Serves 3ds Max or scenetrace without being named by a scene, so it is never "unused". */
    companion: boolean(),
    /** Changes whenever the content may have. */
    stamp: optional(text()),
    /** Work that the next index run owes. Stored, so that a run may be killed at any point. */
    pending: optional(text<'READ' | 'RESOLVE'>()),

    readState: optional(text<ReadState>()),
    release: optional(integer()),
    maxVersion: optional(text()),
    compression: optional(text()),
    hasAssetTable: optional(boolean()),
    projectFolder: optional(text()),
    /** Where the project's file says that it was on its author's machine. */
    authorFolder: optional(text()),

    imageFormat: optional(text()),
    width: optional(integer()),
    height: optional(integer()),
    bitDepth: optional(integer()),
    alpha: optional(boolean()),
    highDynamicRange: optional(boolean()),

    /** How far a scene or a document was searched for the files that it names. */
    coverage: optional(text<DocumentCoverage>()),
    /** Those user paths of a scene's project that are indexed and lie outside the project. */
    userPaths: optional(texts()),
  },
  {
    indexes: [
      ['pathKey'],
      ['nameKey'],
      ['directory'],
      ['kind', 'path'],
      ['folderId', 'pending', 'path', 'exists'],
      ['readState'],
      ['coverage'],
    ],
    subLabels: { field: 'kind', labels: { SCENE: 'Scene', ASSET: 'Asset' } },
  },
);
export type FileRow = RowOf<typeof File>;

export const Problem = defineNode(
  'Problem',
  {
    fileId: link('File', 'HAS_PROBLEM', 'in'),
    /** Resolving again replaces its own problems and keeps those of reading. */
    stage: text<'READ' | 'RESOLVE'>(),
    position: integer(),
    code: text(),
    message: text(),
  },
  { indexes: [['fileId'], ['code']] },
);
export type ProblemRow = RowOf<typeof Problem>;

/** The flags come from `loadingOf`, so that no store needs to know what an overlay is. */
export const loadingFields = {
  /** It also loads when its scene is brought into another: not an overlay. */
  nested: boolean(),
  /** It loads when its scene is opened: not disabled. */
  active: boolean(),
  /** Both at once. One file may be xrefed twice, so the two do not imply this. */
  activeNested: boolean(),
};

/** One for each reference and file that it reads: the edges that traversals follow. */
export const DependsOn = defineEdge(
  'DEPENDS_ON',
  { from: 'File', to: 'File' },
  {
    /** The id of the reference, or of whatever else in the file states the dependency. */
    sourceId: text(),
    /** The file depended on is named like a scene. Only such edges can close a cycle of scenes. */
    toScene: boolean(),
    /** True where the reference is an XRef scene with all its objects, and nothing else. */
    wholeScene: optional(boolean()),
    /** Otherwise the reference's `shownBy` if that is short, so that a search need not fetch it. */
    shortWays: { ...optional(text()), traversed: true as const },
    ...loadingFields,
  },
  ['sourceId'],
);
export type DependsOnRow = RowOf<typeof DependsOn>;
