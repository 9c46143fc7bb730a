import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import { toLocalPath } from '../../../paths/local-path.ts';
import { quantity } from '../../../text/quantity.ts';
import {
  FolderPathsDocument,
  IndexOverviewDocument,
  ScenesWithProblemsDocument,
  type IndexOverviewQuery,
  type SceneWithProblemsFragment,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { finishRetargets } from '../../session/finish-retargets.ts';
import type { Session } from '../../session/session.ts';
import { indexingOptions, indexOptionsOf } from '../../settings/common.ts';
import { indexFolders, reportLine, suggestionLines } from './indexing.ts';
import { watchingOptions, watchUntilStopped, type WatchingOptions } from './watch.ts';

type Options = WatchingOptions & { strict?: boolean; force?: boolean };

export const indexCommand = defineCommand<[string[]], Options>({
  name: 'index',
  description: 'read the scenes in folders into the store; again, only what changed',
  args: { '[folder...]': 'those that the store remembers, unless given' },
  options: [
    ...indexingOptions(),
    ...watchingOptions(),
    new Option('--strict', 'exit with 1 when a scene or a folder could not be read'),
    new Option('--force', 'read every file again'),
  ],
  async run(session, [given], options) {
    const folders = given.length > 0 ? given : await rememberedFolders(session);
    await finishRetargets(session, { local: true });
    const { reports, errors } = await indexFolders(session, folders, {
      ...indexOptionsOf(options),
      force: options.force,
    });
    const {
      summary,
      suggestedMappings,
      folders: stored,
    } = await session.ask(IndexOverviewDocument);

    const indexed = new Set(reports.map(({ folder }) => folder));
    const closed = stored
      .filter(({ path }) => indexed.has(path))
      .flatMap(({ problems }) => problems);
    const withProblems: SceneWithProblemsFragment[][] = [];
    for (const folder of indexed) {
      withProblems.push(
        await session.pages(ScenesWithProblemsDocument, { folder }, (data) => data.scenes),
      );
    }
    const scenes = withProblems.flat();
    const unreadable = scenes.filter(isUnreadable);

    session.out.result({
      json: {
        folders: reports,
        errors,
        summary,
        scenesWithProblems: scenes,
        folderProblems: closed,
        suggestedMappings,
      },
      text: () => (reports.length > 0 ? [...reports.map(reportLine), summaryLine(summary)] : []),
    });
    session.out.note(
      ...unreadable.map(
        ({ path, problems }) =>
          `Unreadable: ${path}: ${problems.map(({ message }) => message).join(' ')}`,
      ),
      ...closed.map(({ message }) => `Unreadable: ${message}`),
      ...otherProblemsLines(scenes.length - unreadable.length),
      ...(reports.length > 0 ? suggestionLines(suggestedMappings) : []),
      ...errors.map(({ message }) => `error: ${message}`),
    );
    // A share that is away may come back; a misspelt folder will not.
    const isStored = (folder: string) => stored.some(({ path }) => path === toLocalPath(folder));
    const watches = options.watch && !(await session.server());
    if (watches && errors.every(({ folder }) => isStored(folder))) {
      await watchUntilStopped(session, { reports, errors }, options);
      return EXIT.ok;
    }
    if (errors.length > 0) return EXIT.error;
    return options.strict && unreadable.length + closed.length > 0 ? EXIT.finding : EXIT.ok;
  },
});

/** A scene from before the asset table is partial by nature; any other partial one is damaged. */
function isUnreadable({ readState, hasAssetTable, problems }: SceneWithProblemsFragment): boolean {
  if (readState === 'UNREADABLE' || readState === 'STALE') return true;
  return (
    problems.some(({ code }) => code === 'TRUNCATED') ||
    (readState === 'PARTIAL' && hasAssetTable === true)
  );
}

async function rememberedFolders(session: Session): Promise<string[]> {
  const { folders } = session.hasStore ? await session.ask(FolderPathsDocument) : { folders: [] };
  if (folders.length > 0) return folders.map(({ path }) => path);
  throw new ScenetraceError('BAD_USAGE', 'Name a folder to index: the store remembers none.');
}

function summaryLine(summary: IndexOverviewQuery['summary']): string {
  const { sceneCount, assetCount, referenceCount, missingReferenceCount, fragileReferenceCount } =
    summary;
  const { installationReferenceCount: shipped, missingDocumentReferenceCount: lacking } = summary;
  const installed = shipped > 0 ? `, ${shipped} part of 3ds Max` : '';
  const inDocuments = lacking > 0 ? ` Documents have ${quantity(lacking, 'missing path')}.` : '';
  return (
    `The store has ${quantity(sceneCount, 'scene')}, ${quantity(assetCount, 'other file')} and ` +
    `${quantity(referenceCount, 'reference')}: ${missingReferenceCount} missing, ${fragileReferenceCount} found elsewhere${installed}.${inDocuments}`
  );
}

function otherProblemsLines(count: number): string[] {
  if (count === 0) return [];
  return [
    `${quantity(count, 'scene')} could be read, but with problems; \`scenetrace problems\` lists them.`,
  ];
}
