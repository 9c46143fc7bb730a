import { builder } from '../core/builder.ts';
import { CheckSeverity } from './report.ts';

const RuleSeverityInput = builder.inputType('RuleSeverityInput', {
  description: "A severity in place of a rule's default.",
  fields: (t) => ({
    code: t.string({ required: true, description: 'That of the rule.' }),
    severity: t.field({ type: CheckSeverity, required: true, description: 'The new severity.' }),
  }),
});

const BaselineEntryInput = builder.inputType('BaselineEntryInput', {
  description: 'A known finding that must not fail the check.',
  fields: (t) => ({
    code: t.string({ required: true, description: 'That of the rule.' }),
    file: t.string({ required: true, description: "The finding's `baselineFile`." }),
    subject: t.string({ required: true, description: "The finding's `subject`." }),
    reason: t.string({ required: true, description: 'Why it is accepted. It may not be empty.' }),
  }),
});

const LOCAL = 'Only on the command line.';

export const CheckInput = builder.inputType('CheckInput', {
  description: 'What to check, and by which limits.',
  fields: (t) => ({
    paths: t.stringList({
      required: true,
      description: 'Scenes, and folders that have some. Over a server, inside the indexed folders.',
    }),
    severities: t.field({ type: [RuleSeverityInput], description: 'The last for a code counts.' }),
    failOn: t.field({
      type: CheckSeverity,
      description: 'The least severity that fails the check. ERROR when absent.',
    }),
    baseline: t.field({ type: [BaselineEntryInput], description: 'The accepted findings.' }),
    baselineRoot: t.string({
      description: "The folder where the baseline's relative paths start.",
    }),

    allowedRoots: t.stringList({
      description: 'For PATH_NOT_ALLOWED: the drives, shares and folders that paths may lead to.',
    }),
    maxVersion: t.int({
      description: 'For NEWER_VERSION: the year of the newest 3ds Max. `farmVersion` when absent.',
    }),
    farmVersion: t.int({ description: "For MISSING_PLUGIN: the year of the farm's 3ds Max." }),
    present: t.stringList({
      description: 'Plug-ins on the farm: file names, or globs as `vray*`.',
    }),
    packages: t.stringList({
      description: 'The indexed packages that are on the farm, or their folders. All when absent.',
    }),
    maxTexturePixels: t.int({ description: "For LARGE_TEXTURE: the limit of an image's sides." }),
    maxTextureBytes: t.field({
      type: 'ByteCount',
      description: "For LARGE_TEXTURE: the limit of an image file's size.",
    }),

    ignore: t.stringList({ description: `Patterns of scenes to leave out of folders. ${LOCAL}` }),
    searchPaths: t.stringList({ description: `Tried before those of the store. ${LOCAL}` }),
    maxFolders: t.stringList({ description: `Installations of 3ds Max. ${LOCAL}` }),
    codePage: t.string({ description: `For text files that are not Unicode. ${LOCAL}` }),
  }),
});

export type CheckArguments = typeof CheckInput.$inferInput;
