import {
  SceneCustomAttributesDocument,
  SceneCustomStreamsDocument,
  SceneObjectsDocument,
  ScenePluginsDocument,
  SceneReferencesDocument,
  SceneScriptsDocument,
  SceneWeakReferencesDocument,
  SceneXRefItemsDocument,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';

export type Lists = Awaited<ReturnType<typeof listsOf>>;

/** Every page of each of a scene's lists. */
export async function listsOf(session: Session, path: string) {
  return {
    references: await session.pages(
      SceneReferencesDocument,
      { path },
      ({ scene }) => scene?.references,
    ),
    objects: await session.pages(SceneObjectsDocument, { path }, ({ scene }) => scene?.objects),
    xrefItems: await session.pages(
      SceneXRefItemsDocument,
      { path },
      ({ scene }) => scene?.xrefItems,
    ),
    customAttributes: await session.pages(
      SceneCustomAttributesDocument,
      { path },
      ({ scene }) => scene?.customAttributes,
    ),
    weakReferences: await session.pages(
      SceneWeakReferencesDocument,
      { path },
      ({ scene }) => scene?.weakReferences,
    ),
    plugins: await session.pages(ScenePluginsDocument, { path }, ({ scene }) => scene?.plugins),
    scripts: await session.pages(SceneScriptsDocument, { path }, ({ scene }) => scene?.scripts),
    customStreams: await session.pages(
      SceneCustomStreamsDocument,
      { path },
      ({ scene }) => scene?.customStreams,
    ),
  };
}
