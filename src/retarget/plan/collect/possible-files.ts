import { filesNamed } from '../../../analysis/missing/candidates.ts';
import { fitsFolder } from '../../../analysis/usage/by-name.ts';
import { listed } from '../../../analysis/usage/caveats.ts';
import { isImageName } from '../../../formats/image/index.ts';
import { isSceneName } from '../../../formats/scene/index.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { filesAt } from '../../guards/users.ts';
import type { Plan } from '../plan.ts';
import type { Workspace } from '../workspace.ts';
import type { Collection } from './collection.ts';

const NAMED = 5;

/**
 * The files whose names are in the text of what is collected. One that lies beside a collected
 * file is copied beside it. The rest are a warning.
 */
export async function collectPossibleFiles(
  { store }: Workspace,
  plan: Plan,
  collection: Collection,
): Promise<void> {
  const steps = [...collection.copies.values()].filter(({ refusal }) => refusal === null);
  const collected = new Set(steps.map(({ path }) => path));
  const folders = new Map(
    steps
      .filter(({ path }) => !isSceneName(path))
      .map(({ path, destination }) => [parentOf(path), parentOf(destination ?? path)]),
  );
  const holders = (await filesAt(store, [...collected])).filter(({ name }) => !isImageName(name));
  const mentions = await store.findEach(
    Mention,
    'fileId',
    holders.map(({ id }) => id),
    { where: { not: { source: 'IMAGE_LIST' } } },
  );

  for (const [index, holder] of holders.entries()) {
    const left = new Set<string>();
    const rows = mentions[index] ?? [];
    const named = await filesNamed(
      store,
      rows.map(({ nameKey }) => nameKey),
    );
    for (const [position, { text }] of rows.entries()) {
      const files = (named[position] ?? []).filter(
        (file) =>
          file.size !== null && file.id !== holder.id && fitsFolder(text, holder.path, file),
      );
      for (const file of files.filter(({ path }) => !collected.has(path))) {
        const folder = file.kind === 'ASSET' ? folders.get(file.directory) : undefined;
        if (folder === undefined) {
          // Where a file of that name is collected, the text most likely means that one.
          if (!files.some(({ path, nameKey }) => nameKey === file.nameKey && collected.has(path)))
            left.add(file.path);
          continue;
        }
        collected.add(file.path);
        await collection.addBeside(file.path, folder);
      }
    }
    if (left.size === 0) continue;
    const some = [...left].slice(0, NAMED).map((path) => ({ path }));
    plan.warn(
      'POSSIBLE_DEPENDENCY',
      holder.path,
      `It has the names of files that are not collected, and may need them: ${listed(some, left.size)}.`,
    );
  }
}
