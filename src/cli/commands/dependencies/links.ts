import {
  DependencyLinksDocument,
  LinksFromDocument,
  LinksToDocument,
  UserLinksDocument,
  type ChainLinkFragment,
  type LinksFragment,
  type UserLinksQueryVariables,
  type XRefOptionsFragment,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';

export interface Link extends ChainLinkFragment {
  /** It also loads when the scene that has it is brought into another. */
  nested: boolean;
}

/** Every direct link among the files of an answer. Some come twice, and some lead out of it. */
export async function askLinks(
  session: Session,
  side: 'users' | 'dependencies',
  variables: UserLinksQueryVariables,
): Promise<Link[]> {
  const pages =
    side === 'users'
      ? await session.eachPage(UserLinksDocument, variables, (data) => data.impact)
      : await session.eachPage(
          DependencyLinksDocument,
          variables,
          (data) => data.scene?.dependencies,
        );
  const files = pages.flatMap(({ nodes }) => nodes.map(({ file }) => file));

  const lists: LinksFragment[] = [...pages];
  for (const file of files) {
    const { id, impact } = file;
    const dependencies = 'dependencies' in file ? (file.dependencies as LinksFragment) : undefined;
    if (impact)
      lists.push(...(impact.pageInfo.hasNextPage ? await linksTo(session, id, side) : [impact]));
    if (dependencies)
      lists.push(
        ...(dependencies.pageInfo.hasNextPage ? await linksFrom(session, id) : [dependencies]),
      );
  }

  const topOnly = loadingOnlyAtTop(
    files.flatMap((file) => ('root' in file && file.root?.xrefs) || []),
  );
  return lists
    .flatMap(({ links }) => links)
    .filter(({ reference }) => !variables.activeOnly || reference?.active !== false)
    .map(({ source, ...link }) => ({
      ...link,
      nested: !link.reference?.overlay && !(source && topOnly.has(source.id)),
    }));
}

function linksTo(session: Session, id: string, side: 'users' | 'dependencies') {
  return session.eachPage(
    LinksToDocument,
    { id, kind: side === 'users' ? null : 'ASSET' },
    ({ node }) => (node && 'impact' in node ? node.impact : null),
  );
}

function linksFrom(session: Session, id: string) {
  return session.eachPage(LinksFromDocument, { id }, ({ node }) =>
    node && 'dependencies' in node ? node.dependencies : null,
  );
}

/**
 * The ids of references that are xrefed as an overlay, and otherwise only disabled. Such a
 * reference is active and is no overlay, yet loads nothing into another scene.
 */
function loadingOnlyAtTop(xrefs: readonly XRefOptionsFragment[]): Set<string> {
  const ids = new Set(xrefs.filter(({ overlay }) => overlay).map(({ reference }) => reference.id));
  for (const { overlay, disabled, reference } of xrefs) {
    if (!overlay && !disabled) ids.delete(reference.id);
  }
  return ids;
}
