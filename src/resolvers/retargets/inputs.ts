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
    references: t.idList({ required: true, description: 'The ids of the references.' }),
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

const RetargetRule = builder.inputType('RetargetRule', {
  description: 'Exactly one field is set.',
  fields: (t) => ({
    replacePrefix: t.field({
      type: FromTo,
      description: 'Whole path segments, in any letter case and with either slash.',
    }),
    stripPath: t.boolean({ description: 'Leaves only the file name.' }),
    relinkMissing: t.boolean({
      description: 'Points each missing file at its best candidate, and refuses ambiguous ones.',
    }),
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
    scenes: t.stringList({ description: 'Every scene when absent.' }),
    folder: t.string({ description: 'Only scenes at any depth under this folder.' }),
    types: t.stringList({ description: 'Only references of these types, in any letter case.' }),
    statuses: t.field({
      type: [ReferenceStatus],
      description: 'Only references with one of these.',
    }),
    references: t.idList({ description: 'Only the references with these ids.' }),
  }),
});

export const MoveInput = builder.inputType('MoveInput', {
  description: 'A file, and where it goes. Both lie in indexed folders.',
  fields: (t) => ({
    from: t.string({
      required: true,
      description: 'A file, or a set of tiles or frames such as `skin.<UDIM>.exr`.',
    }),
    to: t.string({
      required: true,
      description: 'Its new path, a new name, or a folder: one that exists or ends in a slash.',
    }),
    force: t.boolean({
      description: 'Go ahead although some users cannot be retargeted, or may be unknown.',
    }),
  }),
});

export const CollectInput = builder.inputType('CollectInput', {
  description: 'A scene, and the folder that gets a copy of it and of all that it needs.',
  fields: (t) => ({
    scene: t.string({ required: true, description: 'Its path, in any spelling.' }),
    to: t.string({
      required: true,
      description: 'A new or empty folder. Over a server it must lie in an indexed folder.',
    }),
  }),
});
