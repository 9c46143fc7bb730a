import { Option } from 'commander';
import type { Visibility } from '../../../analysis/missing/visibility.ts';
import { storedName } from '../../../paths/stored-path.ts';
import { quantity } from '../../../text/quantity.ts';
import { SuggestedMappingsDocument } from '../../generated/operations.ts';
import { treeLines, type TreeNode } from '../../output/text.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';
import { suggestionLines } from '../indexing/indexing.ts';
import { askMissing, askWithStatus, type MissingFile, type OtherPath } from './missing-files.ts';

export const missingCommand = defineCommand<[string | undefined], { type?: string }>({
  name: 'missing',
  description:
    'the files that scenes and documents need and that are not found; exits with 1 if there are any',
  args: { '[folder]': 'only for the scenes under it' },
  options: [
    new Option('--type <type>', 'only references of this type, such as Bitmap or XRef'),
    csvOption(),
  ],
  async run(session, [given], { type }) {
    const { folder, caveats } = await scopeOf(session, given);
    const selection = { folder, type };
    const missing = await askMissing(session, selection);
    const installation = await askWithStatus(session, 'INSTALLATION', selection);
    const undetermined = await askWithStatus(session, 'UNDETERMINED', selection);
    const notNeeded = await askWithStatus(session, 'NOT_NEEDED', selection);
    const { suggestedMappings } =
      missing.length > 0 ? await session.ask(SuggestedMappingsDocument) : { suggestedMappings: [] };

    session.out.result({
      json: { missing, suggestedMappings, caveats, installation, undetermined, notNeeded },
      csv: {
        columns: ['path', 'scene', 'type', 'storedPath', 'candidate', 'note', 'visibility'],
        rows: missing.map((row) => [
          row.path,
          row.scene,
          row.type,
          row.storedPath,
          row.candidates[0],
          row.note,
          row.visibility,
        ]),
      },
      text: () => [
        ...byFile(missing),
        ...apart(
          'Part of a 3ds Max installation, and not counted (--max-folder checks them):',
          installation.filter(({ note }) => note !== null),
        ),
        ...apart('Not counted, as they cannot be followed here:', undetermined),
        ...apart('Not counted, as the scenes load without them:', notNeeded),
      ],
    });
    session.out.note(...suggestionLines(suggestedMappings));
    session.out.caveats('More may be missing:', caveats);
    return missing.length > 0 ? EXIT.finding : EXIT.ok;
  },
});

const VISIBILITY: Record<Visibility, string> = {
  SHOWN: '  [shown]',
  MATERIAL_EDITOR_ONLY: '  [only in the material editor]',
  NOTHING: '  [listed, but nothing holds it]',
  UNKNOWN: '',
};
const FOLDERS_SHOWN = 10;

function byFile(missing: readonly MissingFile[]): string[] {
  const files = new Map<string, { label: string; children: TreeNode[] }>();
  for (const { path, scene, candidates, visibility, line } of missing) {
    const file = files.get(path) ?? {
      label: candidates[0] ? `${path}  [perhaps ${candidates[0]}]` : path,
      children: [],
    };
    file.children.push({ label: line ? `${scene}, line ${line}` : scene + VISIBILITY[visibility] });
    files.set(path, file);
  }
  if (files.size === 0) return ['No file is known to be missing.'];
  const trees = [...files.keys()].sort().flatMap((path) => files.get(path) ?? []);
  const holders = (isDocument: boolean) =>
    new Set(missing.filter((row) => 'line' in row === isDocument).map(({ scene }) => scene)).size;
  const places = [
    holders(false) > 0 && quantity(holders(false), 'scene'),
    holders(true) > 0 && quantity(holders(true), 'document'),
  ].filter(Boolean);
  return [
    ...treeLines(trees),
    '',
    `${quantity(files.size, 'file')} missing, in ${places.join(' and ')}.`,
  ];
}

/** A line for each stored folder. JSON has every path. */
function apart(heading: string, paths: readonly OtherPath[]): string[] {
  const folders = new Map<string, Set<string>>();
  for (const { storedPath } of paths) {
    const folder = storedPath.slice(0, storedPath.length - storedName(storedPath).length);
    folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(storedPath));
  }
  if (folders.size === 0) return [];
  const lines = [...folders]
    .map(([folder, files]) =>
      files.size === 1 ? [...files].join() : `${folder}  (${quantity(files.size, 'file')})`,
    )
    .sort();
  const more =
    lines.length > FOLDERS_SHOWN
      ? [`and ${lines.length - FOLDERS_SHOWN} more; --json lists all`]
      : [];
  return ['', heading, ...[...lines.slice(0, FOLDERS_SHOWN), ...more].map((line) => `  ${line}`)];
}
