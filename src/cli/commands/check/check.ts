import { existsSync, writeFileSync } from 'node:fs';
import { ScenetraceError } from '../../../errors.ts';
import { IN_MEMORY, openSqliteStore } from '../../../graph/store/sqlite/open.ts';
import { Indexer } from '../../../ingest/pipeline/indexer.ts';
import { causeOf } from '../../../paths/listing.ts';
import { parentOf, toLocalPath } from '../../../paths/local-path.ts';
import { makeFolder } from '../../../paths/make-folder.ts';
import { extensionOf } from '../../../text/extension.ts';
import { quantity } from '../../../text/quantity.ts';
import { CheckDocument, type CheckInput } from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArguments } from '../../session/path-argument.ts';
import type { Session, SessionOptions } from '../../session/session.ts';
import { nearest } from '../../settings/config-file.ts';
import { BASELINE_NAME, readBaseline, writeBaseline, type Entry } from './baseline-file.ts';
import { junitXml } from './junit.ts';
import { checkOptions, type CheckOptions } from './options.ts';
import { findingLines, reportLines, type Report } from './text.ts';

type Options = CheckOptions & SessionOptions;

export const checkCommand = defineCommand<[string[]], CheckOptions>({
  name: 'check',
  description: 'check scenes and all that they load, without an index; exits with 1 if they fail',
  args: { '<path...>': 'scenes, and folders that have some' },
  options: checkOptions(),
  async run(session, [paths], options) {
    const { accept, prune, junit } = options;
    if (accept?.trim() === '') throw new ScenetraceError('BAD_USAGE', '--accept needs a reason.');
    if (junit === '-' && options.json)
      throw new ScenetraceError('BAD_USAGE', 'Only one of --json and --junit - can be printed.');
    // `check --junit *.max` would write over the first scene.
    if (junit !== undefined && junit !== '-' && extensionOf(junit) !== 'xml')
      throw new ScenetraceError(
        'BAD_USAGE',
        `--junit needs an .xml file or -, and not "${junit}".`,
      );
    const named = options.baseline ?? nearest(BASELINE_NAME);
    const file = named ?? toLocalPath(BASELINE_NAME);
    const isNew = named === null || (accept !== undefined && !existsSync(file));
    const entries = isNew ? [] : readBaseline(file);

    if (!session.hasStore) await goOnWithoutStore(session, options);
    const input = { ...inputOf(paths, options), baselineRoot: parentOf(file) };
    const check = async (baseline: Entry[]) =>
      (await session.ask(CheckDocument, { input: { ...input, baseline } })).check;
    let report = await check(entries);
    if (accept !== undefined || (prune && !isNew))
      report = await check(updateBaseline(session, file, entries, report, options));

    if (junit === '-') process.stdout.write(junitXml(report));
    else {
      if (junit !== undefined) writeJunit(toLocalPath(junit), report);
      session.out.result({ json: report, text: () => reportLines(report, options.all ?? false) });
    }
    return report.passed ? EXIT.ok : EXIT.finding;
  },
});

async function goOnWithoutStore(session: Session, { store: named, workers, map }: Options) {
  if (named) session.out.note(`warning: There is no store at ${named} to take settings from.`);
  const store = await openSqliteStore(IN_MEMORY);
  await session.switchTo({ store, indexer: new Indexer(store, { workers }), mappings: map });
}

function inputOf(paths: readonly string[], options: Options): CheckInput {
  const { failOn, maxVersion, farmVersion, present, maxTextureBytes, ignore, codePage } = options;
  return {
    paths: pathArguments(paths),
    severities: options.severity,
    failOn,
    allowedRoots: options.allowRoot,
    maxVersion,
    farmVersion,
    present,
    packages: options.package,
    maxTexturePixels: options.maxTextureSize,
    maxTextureBytes,
    ignore,
    searchPaths: options.searchPath,
    maxFolders: options.maxFolder,
    codePage,
  };
}

/** Writes the file, and gives its new entries. */
function updateBaseline(
  { out }: Session,
  path: string,
  entries: readonly Entry[],
  { findings, stale }: Report,
  { accept, prune }: Options,
): Entry[] {
  const keyOf = ({ code, file, subject }: Entry) => [code.toUpperCase(), file, subject].join('\0');
  const gone = new Set(prune ? stale.map(keyOf) : []);
  const kept = entries.filter((entry) => !gone.has(keyOf(entry)));
  const taken = findings.filter(
    ({ accepted, fails, severity }) =>
      accept && accepted === null && (fails || severity !== 'NOTE'),
  );
  const reason = accept?.trim() ?? '';
  const all = [
    ...kept,
    ...taken.map(({ code, baselineFile: file, subject }) => ({ code, file, subject, reason })),
  ];
  writeBaseline(path, all);
  for (const finding of taken)
    out.note(`Accepted ${finding.code}: ${findingLines(finding).slice(0, 2).join('')}`);
  const pruned = prune ? `, and ${entries.length - kept.length} stale taken out` : '';
  out.note(`${path}: ${quantity(taken.length, 'finding')} added${pruned}.`);
  return all;
}

function writeJunit(path: string, report: Report): void {
  try {
    makeFolder(parentOf(path));
    writeFileSync(path, junitXml(report));
  } catch (error) {
    throw new ScenetraceError('IO_ERROR', `${path} cannot be written: ${causeOf(error)}.`);
  }
}
