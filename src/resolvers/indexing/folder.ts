import { suggestedMappings } from '../../analysis/missing/suggested-mappings.ts';
import { File } from '../../graph/model/files.ts';
import { scopesOf, type SettingsScope } from '../../graph/model/folder-settings.ts';
import { Directory, Folder, type FolderRow } from '../../graph/model/folders.ts';
import { formatMapping } from '../../paths/mappings.ts';
import type { SuggestedMapping } from '../../paths/suggest.ts';
import type { Mapping } from '../../paths/types.ts';
import { builder, dateOf } from '../core/builder.ts';
import { MAX_PAGE_SIZE } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';

const MappingType = builder.objectRef<Mapping>('PathMapping').implement({
  description: 'Stored paths under one prefix lie under a local folder.',
  fields: (t) => ({
    from: t.exposeString('from', {
      description: 'A drive, a share or a longer prefix, as scenes store it.',
    }),
    to: t.exposeString('to', { description: 'The local folder.' }),
    argument: t.string({ description: 'The value to give to `--map`.', resolve: formatMapping }),
  }),
});

const SuggestionType = builder.objectRef<SuggestedMapping>('MappingSuggestion').implement({
  description: 'A mapping that would lead stored paths to files in the index.',
  fields: (t) => ({
    mapping: t.field({
      type: MappingType,
      description: 'The mapping to add.',
      resolve: (mapping) => mapping,
    }),
    mends: t.exposeInt('fixes', {
      description: 'How many missing or found-elsewhere references it makes OK.',
    }),
  }),
});

const SubfolderType = builder.objectRef<SettingsScope>('SubfolderSettings').implement({
  description: 'Settings that hold under one folder, on top of those of the folders around it.',
  fields: (t) => ({
    path: t.exposeString('path', { description: 'Absolute, with forward slashes.' }),
    mappings: t.expose('mappings', { type: [MappingType], description: 'Its path mappings.' }),
    searchPaths: t.exposeStringList('searchPaths', {
      description: "Tried after a project's user paths.",
    }),
    ignore: t.exposeStringList('ignore', {
      description: 'Patterns of the paths that are left out.',
    }),
    codePage: t.exposeString('codePage', {
      nullable: true,
      description: 'For text that is not Unicode, if one was set.',
    }),
    maxFolders: t.exposeStringList('maxFolders', {
      description: 'The 3ds Max installations that paths are checked against.',
    }),
  }),
});

const FolderType = builder.objectRef<FolderRow>('IndexedFolder').implement({
  description: 'A folder that was indexed, with the settings that the store remembers for it.',
  fields: (t) => ({
    path: t.exposeString('path', { description: 'Absolute, with forward slashes.' }),
    mappings: t.field({
      type: [MappingType],
      description: 'Its path mappings.',
      resolve: (folder) => scopesOf(folder)[0].mappings,
    }),
    searchPaths: t.exposeStringList('searchPaths', {
      description: "Tried after a project's user paths.",
    }),
    ignore: t.exposeStringList('ignore', {
      description: 'Patterns of the paths that are left out.',
    }),
    codePage: t.exposeString('codePage', {
      nullable: true,
      description: 'For text that is not Unicode, if one was set.',
    }),
    maxFolders: t.stringList({
      description: 'The 3ds Max installations that paths are checked against.',
      resolve: ({ maxFolders }) => maxFolders ?? [],
    }),
    subfolders: t.field({
      type: [SubfolderType],
      description: 'The folders inside it that have settings of their own, by path.',
      resolve: (folder) => scopesOf(folder).slice(1),
    }),
    indexedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When the last index run finished.',
      resolve: ({ indexedMs }) => dateOf(indexedMs),
    }),
    fileCount: t.int({
      description: 'How many files it has, scenes included.',
      resolve: ({ id }, _, { load }) => load.count(File, 'folderId', id),
    }),
    sceneCount: t.int({
      description: 'How many scenes it has.',
      resolve: ({ id }, _, { load }) => load.count(File, 'folderId', id, { kind: 'SCENE' }),
    }),
    problems: t.field({
      type: [ProblemType],
      description: 'What the last run could not reach. The graph of it is kept.',
      resolve: async ({ id, path, error }, _, { load }) => {
        const where = { error: { present: true } };
        const closed = await load.rows(Directory, 'folderId', id, {
          where,
          order: ['path'],
          limit: MAX_PAGE_SIZE,
        });
        return [
          ...(error ? [{ code: 'FOLDER_UNREACHABLE', message: `${path}: ${error}.` }] : []),
          ...closed.map((directory) => ({
            code: directory.away ? 'FOLDER_AWAY' : 'DIRECTORY_UNREADABLE',
            message: directory.error ?? '',
          })),
        ];
      },
    }),
  }),
});

builder.queryFields((t) => ({
  folders: t.field({
    type: [FolderType],
    description: 'The indexed folders, by path.',
    resolve: (_, _args, { store }) => store.find(Folder, { order: ['path'] }),
  }),
  suggestedMappings: t.field({
    type: [SuggestionType],
    description: 'The mappings that would fix the most references and break none, best first.',
    resolve: (_, _args, { load, store }) =>
      load.once('suggestions', () => suggestedMappings(store)),
  }),
}));
