import { SelfTestSceneDocument, type SelfTestXRefFragment } from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';

/** The parameter of the custom attribute that the case of weak references defines. */
const BONES = 'rigBones';

type XRef = SelfTestXRefFragment & { root?: { xrefs: XRef[] } | null };

/** What scenetrace says of a scene, in the shape in which `observe.py` writes down 3ds Max's. */
export async function answersFor(session: Session, path: string) {
  const { scene } = await session.ask(SelfTestSceneDocument, { path });
  if (!scene) return { problems: ['It is not known as a scene.'] };
  const stored = (file: { storedPath: string } | null | undefined) => file?.storedPath ?? null;
  const containers = scene.containers.map(({ object, ...container }) => [
    object.name,
    {
      ...container,
      localDefinition: stored(container.localDefinition),
      sourceDefinition: stored(container.sourceDefinition),
      alternateDefinitions: container.alternateDefinitions.map(stored),
    },
  ]);

  return {
    problems: scene.problems.map(({ message }) => message),
    release: scene.release,
    manifest: scene.manifest,
    objects: scene.objects.nodes.map(({ name }) => name).sort(),
    bitmaps: Object.fromEntries(
      scene.references.nodes
        .filter(({ type }) => type === 'Bitmap')
        .flatMap(({ storedPath, objects }) => objects.nodes.map(({ name }) => [name, storedPath])),
    ),
    xrefs: scene.root.xrefs.map(({ state, reference, parent, root, ...options }) => ({
      file: reference.storedPath,
      parent: parent?.name ?? null,
      ...options,
      loaded: state === 'LOADED',
      xrefs: loadedUnder(root),
    })),
    xrefObjects: scene.xrefItems.nodes
      .filter(({ kind }) => kind === 'OBJECT')
      .sort((a, b) => (a.sourceName < b.sourceName ? -1 : 1))
      .map(({ sourceName, reference, status, proxy }) => ({
        object: sourceName,
        file: reference.storedPath,
        found: status === 'FOUND',
        proxyFile: stored(proxy?.reference),
      })),
    containers: Object.fromEntries(containers),
    weakReferences: scene.weakReferences.nodes
      .filter(({ parameter }) => parameter === BONES)
      .sort((a, b) => (a.index ?? 0) - (b.index ?? 0))
      .map(({ target }) => target?.name ?? null),
    customStreams: Object.fromEntries(scene.customStreams.nodes.map((each) => [each.name, each])),
  };
}

function loadedUnder(root: XRef['root']): unknown[] {
  return (root?.xrefs ?? [])
    .filter(({ state }) => state === 'LOADED')
    .map((xref) => ({ file: xref.reference.storedPath, xrefs: loadedUnder(xref.root) }));
}
