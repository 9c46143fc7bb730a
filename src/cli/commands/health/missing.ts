import { Option } from 'commander';
import { quantity } from '../../../text/quantity.ts';
import { MissingDocument, SuggestedMappingsDocument } from '../../generated/operations.ts';
import { treeLines, type TreeNode } from '../../output/text.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';
import { suggestionLines } from '../indexing/indexing.ts';

export const missingCommand = defineCommand<[string | undefined], { type?: string }>({
  name: 'missing',
  description: 'the files that scenes need and that are not found; exits with 1 if there are any',
  args: { '[folder]': 'only for the scenes under it' },
  options: [
    new Option('--type <type>', 'only references of this type, such as Bitmap or XRef'),
    csvOption(),
  ],
  async run(session, [given], { type }) {
    const { folder, caveats } = await scopeOf(session, given);
    const references = await session.pages(
      MissingDocument,
      { folder, type },
      (data) => data.references,
    );
    const missing = references.flatMap(
      ({ scene, type, storedPath, status, note, files, candidates }) =>
        files.nodes.map(({ path }) => ({
          path,
          scene: scene.path,
          type,
          storedPath,
          note,
          // An image list that was found has namesakes of its own, which are none for its images.
          candidates: status === 'MISSING' ? candidates.map((file) => file.path) : [],
        })),
    );
    const { suggestedMappings } =
      missing.length > 0 ? await session.ask(SuggestedMappingsDocument) : { suggestedMappings: [] };

    session.out.result({
      json: { missing, suggestedMappings, caveats },
      csv: {
        columns: ['path', 'scene', 'type', 'storedPath', 'candidate', 'note'],
        rows: missing.map((row) => [
          row.path,
          row.scene,
          row.type,
          row.storedPath,
          row.candidates[0],
          row.note,
        ]),
      },
      text: () => byFile(missing),
    });
    session.out.note(...suggestionLines(suggestedMappings));
    session.out.caveats('More may be missing:', caveats);
    return missing.length > 0 ? EXIT.finding : EXIT.ok;
  },
});

function byFile(
  missing: readonly { path: string; scene: string; candidates: string[] }[],
): string[] {
  const files = new Map<string, { label: string; children: TreeNode[] }>();
  for (const { path, scene, candidates } of missing) {
    const file = files.get(path) ?? {
      label: candidates[0] ? `${path}  [perhaps ${candidates[0]}]` : path,
      children: [],
    };
    file.children.push({ label: scene });
    files.set(path, file);
  }
  if (files.size === 0) return ['No file is known to be missing.'];
  const trees = [...files.keys()].sort().flatMap((path) => files.get(path) ?? []);
  const scenes = new Set(missing.map(({ scene }) => scene)).size;
  return [
    ...treeLines(trees),
    '',
    `${quantity(files.size, 'file')} missing, in ${quantity(scenes, 'scene')}.`,
  ];
}
