import { USES, type AssetUse } from '../../output/asset-use.ts';
import { PAGE_ARGS, PAGE_INFO, type Connection, type Session } from '../../session/session.ts';

type Named = { name: string };
type Stored = { storedPath: string; status: string };
type Few<T> = { nodes: T[]; totalCount: number };

export interface Reference extends Stored {
  type: string;
  uses: Few<AssetUse>;
}

export interface SceneObject extends Named {
  id: string;
  parent: { id: string } | null;
  className: string | null;
  layer: string | null;
  modifiers: Named[];
  material: { name: string | null } | null;
  userProperties: { name: string; value: string | null }[];
  bones: Named[];
}

export interface XRefItem {
  kind: string;
  sourceName: string;
  status: string;
  isProxy: boolean;
  reference: Stored;
}

export interface Attribute {
  definition: Named;
  owner: string;
  ownerName: string | null;
  copies: number;
  objects: Few<Named>;
  parameters: { name: string; value: unknown }[];
}

export interface WeakReference {
  holderName: string | null;
  parameter: string | null;
  index: number | null;
  dangling: boolean;
  target: Named | null;
}

export interface Lists {
  references: Reference[];
  objects: SceneObject[];
  xrefItems: XRefItem[];
  customAttributes: Attribute[];
  weakReferences: WeakReference[];
  plugins: { plugin: { fileName: string; description: string } }[];
  scripts: { name: string | null; script: { kind: string; text: string } }[];
  customStreams: { name: string; strings: string[] }[];
}

const OBJECTS = 'objects(first: 1000) { totalCount nodes { name } }';

const SELECTIONS: Record<keyof Lists, string> = {
  references: `type storedPath status foundBy note target { path }
    ${USES}`,
  objects: `id name parent { id } className layer namespace modifiers { name } material { name }
    userProperties { name value } bones { name }`,
  xrefItems: 'kind sourceName status isProxy reference { storedPath status }',
  customAttributes: `definition { name } owner ownerName copies ${OBJECTS} parameters { name type value }`,
  weakReferences: 'kind holderName parameter index dangling target { name }',
  plugins: 'plugin { fileName description } classNames',
  scripts: 'name script { kind text }',
  customStreams: 'name strings truncated',
};

/** Every page of each of a scene's lists. */
export async function listsOf(session: Session, path: string): Promise<Lists> {
  const lists: Record<string, unknown[]> = {};
  for (const [field, selection] of Object.entries(SELECTIONS)) {
    const args = field === 'xrefItems' ? `${PAGE_ARGS}, withProxies: true` : PAGE_ARGS;
    lists[field] = await session.pages(
      `query ($path: String!, $after: String) { scene(path: $path) {
        list: ${field}(${args}) { nodes { ${selection} } ${PAGE_INFO} }
      } }`,
      { path },
      (data: { scene: { list: Connection<unknown> } }) => data.scene.list,
    );
  }
  return lists as unknown as Lists;
}
