import type { Match } from '../../analysis/missing/matcher.ts';
import { fileRow } from '../../graph/model/file-rows.ts';
import { File } from '../../graph/model/files.ts';
import type {
  PathChangeRow,
  RetargetStepRow,
  RetargetWarningRow,
} from '../../graph/model/retargets.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf } from '../core/connection.ts';
import { SceneType } from '../core/refs.ts';
import { ReferenceStatus } from '../references/filters.ts';
import { MatchType } from '../references/match.ts';

export const ChangeOutcome = describedEnum('ChangeOutcome', 'What last happened to a change.', {
  PENDING: 'It is planned.',
  DONE: 'It is on disk.',
  REFUSED: 'Applying or undoing it was refused; `written` tells whether it is on disk.',
  FAILED: 'Applying or undoing it met an error, such as a full disk. It can be tried again.',
  UNDONE: 'It was made and taken back.',
});

const FileAction = describedEnum('FileAction', 'What a retarget does to a file.', {
  EDIT: "Rewrites a scene's asset table, or the paths in a document or an image list.",
  COPY: 'Creates a copy at the destination, with its own paths rewritten where need be. A file that moves unchanged on one volume only gets the new name.',
  REMOVE: 'Removes a moved file, once its copy and its users are in place.',
  COPY_FOLDER: 'Creates the empty folder that takes the place of a moved one.',
  REMOVE_FOLDER: 'Removes a moved folder, once it is empty.',
  COPY_LINK: 'Creates a link that leads where one in a moved folder did.',
  REMOVE_LINK: 'Removes a link from a moved folder.',
});

const REASON = { nullable: true, description: 'Why it was refused or failed.' } as const;
const WRITTEN = { description: 'Whether it is on disk: applied, and not undone.' };

const PathChangeType = builder.objectRef<PathChangeRow>('PathChange').implement({
  description: 'One stored path, and what it becomes.',
  fields: (t) => ({
    scene: t.field({
      type: SceneType,
      description:
        'The scene that had the path; one with `exists: false` if it has left since. Among `documentChanges`, use `path`.',
      resolve: async ({ sceneId, scenePath }, _, { load }) =>
        (await load.byId(File, sceneId)) ?? { ...fileRow(scenePath, null), id: sceneId },
    }),
    path: t.exposeString('scenePath', {
      description: 'Of the scene, the document or the image list that has it.',
    }),
    referenceId: t.exposeID('referenceId', {
      nullable: true,
      description: 'For `except` and `choices`; null in an entry of store format 1.',
    }),
    matches: t.field({
      type: [MatchType],
      description: 'What a relink found for it, best first.',
      resolve: ({ matches }) => (matches ?? []).map((json) => JSON.parse(json) as Match),
    }),
    writtenTo: t.exposeString('writtenTo', {
      nullable: true,
      description: "The path of the scene's moved or collected copy, which takes the change.",
    }),
    type: t.exposeString('type', { description: "The reference's type, as stored." }),
    from: t.exposeString('fromPath', { description: 'The stored path before.' }),
    to: t.exposeString('toPath', {
      description: 'The stored path after. Equal to `from` where the rule found none.',
    }),
    statusBefore: t.expose('statusBefore', {
      type: ReferenceStatus,
      description: 'Of `from`, when the plan was made.',
    }),
    statusAfter: t.expose('statusAfter', {
      type: ReferenceStatus,
      description: 'Of `to`, on the disk as the plan would leave it.',
    }),
    outcome: t.expose('outcome', { type: ChangeOutcome, description: 'What last happened.' }),
    reason: t.exposeString('reason', REASON),
    written: t.exposeBoolean('written', WRITTEN),
  }),
});

const FileChangeType = builder.objectRef<RetargetStepRow>('FileChange').implement({
  description: 'What a retarget does to one file.',
  fields: (t) => ({
    action: t.expose('action', { type: FileAction, description: 'What is done.' }),
    path: t.exposeString('path', { description: 'The file that is edited, copied or removed.' }),
    destination: t.exposeString('destination', {
      nullable: true,
      description: 'Where its copy is; null for an edit.',
    }),
    size: t.expose('size', { type: 'ByteCount', nullable: true, description: 'When planned.' }),
    outcome: t.expose('outcome', { type: ChangeOutcome, description: 'What last happened.' }),
    reason: t.exposeString('reason', REASON),
    written: t.exposeBoolean('written', WRITTEN),
  }),
});

const WarningType = builder.objectRef<RetargetWarningRow>('RetargetWarning').implement({
  description: 'Something to know before applying a plan.',
  fields: (t) => ({
    code: t.exposeString('code', {
      description: 'Stable, for programs: NEW_CYCLE, PLAIN_COPY, ...',
    }),
    message: t.exposeString('message', { description: 'For people.' }),
    path: t.exposeString('path', { nullable: true, description: 'The file that it is about.' }),
  }),
});

export const PathChangeConnection = connectionOf(PathChangeType);
export const FileChangeConnection = connectionOf(FileChangeType);
export const WarningConnection = connectionOf(WarningType);
