import {
  DependenciesOfDocument,
  DependenciesPageDocument,
  DirectLinksDocument,
  DirectUsesDocument,
  FilesAtDocument,
  UsagesAtDocument,
  UsersOfDocument,
  UsersPageDocument,
  type LinkFragment,
  type LinksFragment,
  type SubjectsFragment,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';
import { isDirectUse, type DirectUse } from './direct-uses.ts';
import type { Link } from './links.ts';
import type { ReachSource } from './reach-source.ts';
import type { ReachOptions, ReachReport } from './reach.ts';

type Side = ReachReport['side'];
type Subject = SubjectsFragment['subjects'][number];

/** Gives through GraphQL, a page at a time, what `askReach` takes from a store. */
export function servedSource(session: Session): ReachSource {
  return {
    filesAt: async (path) => (await session.ask(FilesAtDocument, { path })).impact.subjects,
    usagesAt: async (path) => (await session.ask(UsagesAtDocument, { path })).impact.subjects,
    reach: (side, path, options, { isDrawn }) => askServer(session, side, path, options, isDrawn),
  };
}

async function askServer(
  session: Session,
  side: Side,
  path: string,
  options: ReachOptions,
  isDrawn: boolean,
): Promise<ReachReport> {
  const { activeOnly = false, maxDepth } = options;
  const isUsers = side === 'users';
  const question = { path, activeOnly, maxDepth };
  const head = isUsers
    ? (await session.ask(UsersOfDocument, question)).impact
    : (await session.ask(DependenciesOfDocument, question)).scene?.dependencies;
  const { subjects = [], caveats = [] } = head ?? {};
  const paged = { ...question, isDrawn };
  const nodes = isUsers
    ? await session.pages(UsersPageDocument, paged, (data) => data.impact)
    : await session.pages(DependenciesPageDocument, paged, (data) => data.scene?.dependencies);

  const files = [...subjects, ...nodes.map(({ file }) => file)];
  const edges = isDrawn ? await linksAmong(session, side, files) : [];
  const linkOf = ({ from, to, reference, documentReference, ...flags }: LinkFragment): Link => ({
    ...{ from, to, reference, documentReference },
    nested: activeOnly ? flags.activeNested : flags.nested,
  });
  return {
    side,
    options,
    subjects: subjects.map(reachedFile),
    caveats,
    reaches: nodes.map(({ depth, file, links }) => ({
      depth,
      file: reachedFile(file),
      links: links.map(linkOf),
    })),
    direct: await directUses(session, isUsers ? subjects : [], activeOnly),
    links: edges.filter(({ active }) => active || !activeOnly).map(linkOf),
  };
}

/** Most files came with all of their links. The others are asked for one by one. */
async function linksAmong(
  session: Session,
  side: Side,
  files: readonly (Subject & { directLinks?: LinksFragment })[],
): Promise<LinkFragment[]> {
  const direction = side === 'users' ? 'USERS' : 'DEPENDENCIES';
  const byPath = new Map(files.map((file) => [file.path, file]));
  const lists: LinkFragment[][] = [];
  for (const { id, directLinks } of byPath.values()) {
    lists.push(
      directLinks && !directLinks.pageInfo.hasNextPage
        ? directLinks.nodes
        : await session.pages(DirectLinksDocument, { id, direction }, ({ node }) =>
            node && 'directLinks' in node ? node.directLinks : null,
          ),
    );
  }
  return lists.flat().filter(({ from, to }) => byPath.has(from.path) && byPath.has(to.path));
}

async function directUses(session: Session, subjects: readonly Subject[], activeOnly: boolean) {
  const byScene = new Map<string, DirectUse[]>();
  for (const { id, path } of subjects) {
    const references = await session.pages(DirectUsesDocument, { id }, ({ node }) =>
      node && 'usedBy' in node ? node.usedBy : null,
    );
    for (const { scene, storedPath, uses, ...state } of references) {
      if (!isDirectUse(state, activeOnly)) continue;
      const found = uses.nodes.map((use) => ({ ...use, path, storedPath }));
      byScene.set(scene.path, [...(byScene.get(scene.path) ?? []), ...found]);
    }
  }
  return byScene;
}

function reachedFile({ kind, path, exists }: Subject) {
  return { kind, path, exists };
}
