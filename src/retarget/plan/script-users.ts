import { DependsOn, File } from '../../graph/model/files.ts';
import { through } from '../../graph/query/query.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { parentOf } from '../../paths/local-path.ts';
import { filesAt } from '../guards/users.ts';
import type { Placement } from './follow.ts';

/** The scripts and package descriptions that a move may break. Their text is never rewritten. */
export async function brokenReferringAssets(store: GraphStore, placed: Placement) {
  const files = await filesAt(store, [...placed.keys()]);
  const ids = files.map(({ id }) => id);
  const [users, used] = await Promise.all([
    store.findEach(File, through(DependsOn, 'toId', 'fromId'), ids, { where: { kind: 'ASSET' } }),
    store.findEach(File, through(DependsOn, 'fromId', 'toId'), ids),
  ]);
  return files.flatMap(({ path, kind, directory }, index) => {
    const broken = [...new Set(users[index]?.map((user) => user.path))].map((user) => ({
      path: user,
      message: `${user} names ${path} in its text, which is not rewritten.`,
    }));
    const [needed] = used[index] ?? [];
    if (kind === 'ASSET' && needed && parentOf(placed.get(path) ?? path) !== directory) {
      const message = `${path} names ${needed.path} in its text, and may not find it from another folder.`;
      broken.push({ path, message });
    }
    return broken;
  });
}
