import type { Override } from '../../retarget/guards/overrides.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { ReferenceStatus } from '../references/filters.ts';

const FromTo = builder.inputType('FromTo', {
  description: 'The start of a path, and what takes its place.',
  fields: (t) => ({
    from: t.string({ required: true, description: 'As stored, or a local folder that is mapped.' }),
    to: t.string({
      required: true,
      description: 'A Windows path is written as given, a local one through the mappings.',
    }),
  }),
});

const SetPath = builder.inputType('SetPath', {
  description: 'A new path for chosen references.',
  fields: (t) => ({
    references: t.idList({ description: 'The ids of the references.' }),
    from: t.stringList({
      description: 'Or their stored paths, in any spelling, or their file names.',
    }),
    to: t.string({
      required: true,
      description: 'The whole path; or, ending in a slash, a folder in which each keeps its name.',
    }),
  }),
});

const ExtensionChange = builder.inputType('ExtensionChange', {
  description: 'A new extension in the stored path. No file is converted.',
  fields: (t) => ({
    from: t.string({ description: 'Only this extension, in any letter case; all when absent.' }),
    to: t.string({ required: true, description: 'The new one, with or without the dot.' }),
  }),
});

const RelativeBase = describedEnum('RelativeBase', 'Where a relative path starts.', {
  PROJECT: 'The folder of the nearest .mxp file above the scene.',
  SCENE: "The scene's own folder.",
});

export const OverrideType = describedEnum<Override>(
  'Override',
  'A kind of refusal that a plan may go past. It is still a warning.',
  {
    POSSIBLE_USERS: 'A moved file has a possible user, by the evidence of its verdict.',
    UNREAD_FILES: 'Something could not be looked into at all, and may use a moved file.',
    BROKEN_USERS: 'A user cannot be retargeted, and would lose its file.',
    CHECKED_OUT_USERS:
      'A user is checked out by someone else. It is not changed, and would lose its file.',
    MERGED_PATHS: 'Two different paths would become one.',
  },
);

const RelinkChoice = builder.inputType('RelinkChoice', {
  description: 'The file to take for a path, whatever its confidence.',
  fields: (t) => ({
    from: t.string({
      required: true,
      description: "The stored path, its file name, or the reference's id.",
    }),
    to: t.string({
      required: true,
      description: 'A local path, or a stored one that the mappings cover.',
    }),
  }),
});

const RelinkInput = builder.inputType('Relink', {
  description: 'How to relink. Without any of these it is `relinkMissing`.',
  fields: (t) => ({
    searchIn: t.stringList({
      description:
        'Only files under these folders are candidates. Over a server they must be indexed.',
    }),
    choices: t.field({ type: [RelinkChoice], description: 'Candidates that the user has chosen.' }),
    acceptWeak: t.boolean({ description: 'Also take a weak match, unless it is ambiguous.' }),
    foundElsewhere: t.boolean({
      description: 'Also give paths that are found elsewhere the path of the file that they find.',
    }),
  }),
});

const RetargetRule = builder.inputType('RetargetRule', {
  description: 'Exactly one field is set.',
  fields: (t) => ({
    replacePrefix: t.field({
      type: FromTo,
      description: 'Whole path segments, in any letter case and with either slash.',
    }),
    stripPath: t.boolean({ description: 'Leaves only the file name.' }),
    relinkMissing: t.boolean({
      description: 'Points each missing file at its strong match, and lists the others as refused.',
    }),
    relink: t.field({ type: RelinkInput, description: 'The same, with options.' }),
    setPath: t.field({ type: SetPath, description: 'Sets the path of chosen references.' }),
    makeRelative: t.field({
      type: RelativeBase,
      description: 'Makes paths relative. One on another drive or share stays, with the reason.',
    }),
    makeAbsolute: t.boolean({ description: 'Gives relative paths the full path of their file.' }),
    convertToUnc: t.boolean({
      description: 'Replaces a drive letter by the share that is mapped to the same folder.',
    }),
    changeExtension: t.field({ type: ExtensionChange, description: 'Changes the extension.' }),
  }),
});

export const RetargetInput = builder.inputType('RetargetInput', {
  description: 'A rule, and the references that it is for. Every scope that is given must hold.',
  fields: (t) => ({
    rule: t.field({ type: RetargetRule, required: true, description: 'What to do to each path.' }),
    scenes: t.stringList({
      description:
        'Scenes, documents or image lists; all when absent. Some rules also change the documents that a scene loads.',
    }),
    folder: t.string({ description: 'Only scenes at any depth under this folder.' }),
    types: t.stringList({ description: 'Only references of these types, in any letter case.' }),
    statuses: t.field({
      type: [ReferenceStatus],
      description: 'Only references with one of these.',
    }),
    references: t.idList({ description: 'Only the references with these ids.' }),
    paths: t.stringList({
      description: 'Only the references with these stored paths or file names.',
    }),
    except: t.stringList({
      description: 'Leave out the references with these stored paths, file names or ids.',
    }),
    exceptFiles: t.stringList({ description: 'Leave out these scenes, documents or image lists.' }),
    allow: t.field({
      type: [OverrideType],
      description: 'Of these, MERGED_PATHS applies to a rule.',
    }),
  }),
});

export const MoveInput = builder.inputType('MoveInput', {
  description: 'What moves, and where it goes. Both lie in indexed folders.',
  fields: (t) => ({
    from: t.string({
      description:
        'A file, a folder, a set of tiles or frames such as `skin.<UDIM>.exr`, or a pattern with `*`, `?` or `**`.',
    }),
    sources: t.stringList({ description: 'In place of `from`: several of those.' }),
    to: t.string({
      required: true,
      description:
        'Its new path, a new name, or a folder to move into: one that exists or, except for a single folder, ends in a slash.',
    }),
    allow: t.field({ type: [OverrideType], description: 'The kinds of refusal to go past.' }),
    force: t.boolean({ description: 'Go past every kind of `Override`.' }),
  }),
});

export const CollectInput = builder.inputType('CollectInput', {
  description: 'Scenes, and what gets a copy of them and of all that they need.',
  fields: (t) => ({
    scene: t.string({ description: 'The path of one, in any spelling.' }),
    scenes: t.stringList({ description: 'The paths of several, besides or in place of `scene`.' }),
    to: t.string({
      description:
        'A new or empty folder, or a new `.zip`. Over a server it must lie in an indexed folder. Without it the plan is only for `GET /archive?plan=ID`.',
    }),
  }),
});
