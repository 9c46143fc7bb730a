import type { Session } from '../../session/session.ts';

export const XREF_FLAGS = [
  'autoUpdate',
  'boxDisplay',
  'hidden',
  'overlay',
  'ignoreLights',
  'ignoreCameras',
  'ignoreShapes',
  'ignoreHelpers',
  'ignoreAnimation',
  'outdated',
] as const;

export const CONTAINER_FACTS = [
  'currentAlternateIndex',
  'proxyType',
  'accessType',
  'inheritedAccessType',
  'lockedContents',
  'editingUser',
  'updateNeeded',
] as const;

/** How many levels of XRef scenes are shown. `deps` goes on from there. */
const XREF_DEPTH = 6;

type Stored = { storedPath: string };

export interface XRefScene extends Record<(typeof XREF_FLAGS)[number], boolean> {
  index: number;
  state: string;
  reference: Stored;
  parent: { name: string } | null;
  root: { xrefCount: number; xrefs?: XRefScene[] } | null;
}

export interface Container extends Record<(typeof CONTAINER_FACTS)[number], unknown> {
  object: { name: string };
  contents: { totalCount: number };
  definitions: Stored[];
  alternateDefinitions: (Stored | null)[];
  lockFile: { path: string } | null;
  origins: Record<string, string | null>;
}

export interface Scene {
  path: string;
  size: number;
  maxVersion: string | null;
  readState: string;
  problems: { code: string; message: string }[];
  renderer: { name: string } | null;
  totals: { vertices: number | null; faces: number | null } | null;
  textureBytes: number;
  textureCount: number;
  manifest: string | null;
  dependencies: { totalCount: number; caveats: { code: string; message: string }[] };
  root: { xrefs: XRefScene[] };
  containers: Container[];
}

const rootSelection = (depth: number): string =>
  depth === 0
    ? 'xrefCount'
    : `xrefCount xrefs { index state reference { storedPath } parent { name } disabled
        ${XREF_FLAGS.join(' ')} root { ${rootSelection(depth - 1)} } }`;

const SCENE = `query ($path: String!) { scene(path: $path) {
  path size modifiedAt maxVersion release compressed hasAssetTable readState projectFolder
  problems { code message } dependencies { totalCount caveats { code message } }
  renderer { name } totals { vertices faces } textureBytes textureCount manifest layers namespaces
  root { ${rootSelection(XREF_DEPTH)} }
  containers {
    object { name } contents { totalCount } lockFile { path } ${CONTAINER_FACTS.join(' ')}
    definitions { storedPath } alternateDefinitions { storedPath }
    origins { contents definitions alternateDefinitions ${CONTAINER_FACTS.join(' ')} }
  }
} }`;

/** All that is not a paged list. Null when the file is not a scene. */
export async function sceneAt(session: Session, path: string): Promise<Scene | null> {
  return (await session.ask<{ scene: Scene | null }>(SCENE, { path })).scene;
}
