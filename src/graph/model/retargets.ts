import type { ResolutionStatus } from '../../paths/types.ts';
import {
  boolean,
  bytes,
  defineNode,
  float,
  integer,
  link,
  optional,
  text,
  texts,
  type Kind,
  type RowOf,
} from '../query/kind.ts';

export type RetargetState = 'PLANNED' | 'APPLIED' | 'PARTLY_APPLIED' | 'FAILED' | 'UNDONE';
export type ChangeOutcome = 'PENDING' | 'DONE' | 'REFUSED' | 'FAILED' | 'UNDONE';

/** A plan and, once applied, its journal entry. Nothing here links to a File: files leave. */
export const Retarget = defineNode(
  'Retarget',
  {
    /** Of the meaning of this row and its steps. */
    version: integer(),
    kind: text<'RETARGET' | 'MOVE' | 'COLLECT' | 'MERGE' | 'QUARANTINE'>(),
    state: text<RetargetState>(),
    description: text(),
    /** Why none of it can be applied. */
    refusal: optional(text()),
    /** It reads or writes outside the indexed folders, which only the local user may. */
    outside: boolean(),
    /** A move that goes ahead although it may break users. */
    force: boolean(),
    /** The kinds of refusal that it may go past; `force` stands for all. */
    allowed: optional(texts()),
    /** Those that applying creates, and undoing removes where they are empty. */
    newFolders: texts(),
    /** The key of each user that led to a moved file when planned, or to a copy once made. */
    users: texts(),

    /** These five are of a collect. A download is only streamed, and never applied. */
    delivery: optional(text<'FOLDER' | 'ARCHIVE' | 'DOWNLOAD'>()),
    /** The folder, or the archive, with which each step's destination starts. */
    deliveredTo: optional(text()),
    totalSize: optional(integer()),
    /** As JSON: what the packing list says besides sizes and hashes. */
    packingFacts: optional(text()),
    /** SHA-256 of what no step writes: the archive, or the folder's packing lists. */
    deliveredHashes: optional(texts()),

    plannedBy: optional(text()),
    plannedMs: integer(),
    appliedBy: optional(text()),
    appliedMs: optional(integer()),
    undoneBy: optional(text()),
    undoneMs: optional(integer()),
    /** The latest of the three. */
    touchedMs: integer(),

    /** Work that was begun and has not ended, with who does it and when they last said so. */
    activity: optional(text<'APPLY' | 'UNDO'>()),
    runner: optional(text()),
    heartbeatMs: optional(integer()),
  },
  { indexes: [['touchedMs'], ['activity'], ['state']] },
);
export type RetargetRow = RowOf<typeof Retarget>;

const progress = {
  outcome: text<ChangeOutcome>(),
  reason: optional(text()),
  /** The change is on disk. The outcome does not tell, since an undo can be refused too. */
  written: boolean(),
};

/** What happens to one file. Steps are applied by position, and undone in reverse. */
export const RetargetStep = defineNode(
  'RetargetStep',
  {
    retargetId: link('Retarget', 'HAS_STEP', 'in'),
    position: integer(),
    /** A move is a COPY, an EDIT of each user, and a REMOVE. A folder is copied and removed empty. */
    action: text<'EDIT' | `${'COPY' | 'REMOVE'}${'' | '_FOLDER' | '_LINK'}`>(),
    /** The id of the file that it writes or removes, be that a scene or not. */
    sceneId: text(),
    path: text(),
    /** Where the copy is, for COPY and REMOVE. */
    destination: optional(text()),
    size: optional(integer()),
    /** The file at `path` as it was planned with. */
    fingerprint: optional(text()),
    ...progress,
    /** The disk may be ahead of `written`: set before the rename, and cleared after it. */
    inFlight: boolean(),
    /** SHA-256 of the whole file, before and after its content is changed. */
    hashBefore: optional(text()),
    hashAfter: optional(text()),
    /** The file's modified time before, which undo gives back. Null in entries of store format 1. */
    modifiedMsBefore: optional(float()),
    /** The COPY is the file itself under a new name. It was not read, and has no hashes. */
    sameFile: optional(boolean()),
    /** What the link holds that is made or removed. */
    linkTarget: optional(text()),
  },
  { indexes: [['retargetId', 'position'], ['sceneId']] },
);
export type RetargetStepRow = RowOf<typeof RetargetStep>;

/** The bytes of a step that changes content, apart from it so that lists stay light. Same id. */
export const RetargetContent = defineNode(
  'RetargetContent',
  {
    retargetId: link('Retarget', 'HAS_CONTENT', 'in'),
    /** The stream that is replaced; null for a whole file, such as an image list. */
    stream: optional(text()),
    oldDigest: text(),
    content: bytes(),
    undoPatch: optional(bytes()),
  },
  { indexes: [['retargetId']] },
);
export type RetargetContentRow = RowOf<typeof RetargetContent>;

export const PathChange = defineNode(
  'PathChange',
  {
    retargetId: link('Retarget', 'HAS_CHANGE', 'in'),
    position: integer(),
    /** Null for a change that the plan refused. */
    stepId: optional(text()),
    sceneId: text(),
    scenePath: text(),
    /** The copy of the scene that takes the change, in a move or a collect. */
    writtenTo: optional(text()),
    type: text(),
    fromPath: text(),
    toPath: text(),
    statusBefore: text<ResolutionStatus>(),
    statusAfter: text<ResolutionStatus>(),
    referenceId: optional(text()),
    /** True for a path in a document or an image list, whose file `sceneId` then names. */
    inDocument: optional(boolean()),
    /** What a relink found, best first, each as JSON. */
    matches: optional(texts()),
    ...progress,
  },
  { indexes: [['retargetId', 'position'], ['stepId'], ['sceneId']] },
);
export type PathChangeRow = RowOf<typeof PathChange>;

export const RetargetWarning = defineNode(
  'RetargetWarning',
  {
    retargetId: link('Retarget', 'HAS_WARNING', 'in'),
    position: integer(),
    code: text(),
    message: text(),
    path: optional(text()),
  },
  { indexes: [['retargetId', 'position']] },
);
export type RetargetWarningRow = RowOf<typeof RetargetWarning>;

export const retargetKinds: readonly Kind<unknown>[] = [
  Retarget,
  RetargetStep,
  RetargetContent,
  PathChange,
  RetargetWarning,
];
