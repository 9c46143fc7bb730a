import { DependsOn, File } from '../../../graph/model/files.ts';
import { Alias } from '../../../graph/model/folders.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { through } from '../../../graph/query/query.ts';
import { related } from '../../../graph/query/where.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { filesAt } from '../../guards/users.ts';
import type { Placement } from '../follow.ts';

/** The scripts and package descriptions that a move may break. Their text is never rewritten. */
export async function brokenReferringAssets(store: GraphStore, placed: Placement) {
  const files = await filesAt(store, [...placed.keys()]);
  const ids = files.map(({ id }) => id);
  const [users, used] = await Promise.all([
    store.findEach(File, through(DependsOn, 'toId', 'fromId'), ids, {
      where: { kind: 'ASSET', coverage: null },
    }),
    store.findEach(File, through(DependsOn, 'fromId', 'toId'), ids),
  ]);
  return files.flatMap(({ path, kind, directory, coverage }, index) => {
    const broken = [...new Set(users[index]?.map((user) => user.path))].map((user) => ({
      path: user,
      message: `${user} names ${path} in its text, which is not rewritten.`,
    }));
    const [needed] = used[index] ?? [];
    if (
      kind === 'ASSET' &&
      coverage === null &&
      needed &&
      parentOf(placed.get(path) ?? path) !== directory
    ) {
      const message = `${path} names ${needed.path} in its text, and may not find it from another folder.`;
      broken.push({ path, message });
    }
    return broken;
  });
}

/** A document that cannot be followed may find what it names from its own folder. */
export async function documentsLeavingNames(store: GraphStore, placed: Placement) {
  const leaving = (await filesAt(store, [...placed.keys()])).filter(
    ({ path, directory, kind, coverage }) =>
      kind === 'ASSET' &&
      coverage === 'NAMES_ONLY' &&
      parentOf(placed.get(path) ?? path) !== directory,
  );
  const has = related(File, 'nameKey', { exists: true }, 'nameKey');
  const mentions = await store.findEach(
    Mention,
    'fileId',
    leaving.map(({ id }) => id),
    { where: { has }, limit: 1 },
  );
  return leaving.flatMap(({ path }, index) =>
    (mentions[index] ?? []).map(({ text }) => ({
      path,
      message: `${path} has "${text}" in it, which is not rewritten and may not be found from another folder.`,
    })),
  );
}

export async function danglingLinks(store: GraphStore, placed: Placement) {
  const links = await store.find(Alias, { where: { realPath: { in: [...placed.keys()] } } });
  return links.map(({ path, realPath }) => ({
    path,
    message: `${path} is a link to ${realPath}, and would lead nowhere.`,
  }));
}
