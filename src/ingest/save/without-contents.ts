import { detailsId, SceneDetails, Thumbnail } from '../../graph/model/contents/details.ts';
import { contentParts } from '../../graph/model/contents/index.ts';
import { itemId } from '../../graph/model/contents/keys.ts';
import { AssetUse } from '../../graph/model/contents/objects.ts';
import {
  ContentPack,
  packContents,
  type ContentPackRow,
} from '../../graph/model/contents/pack/pack.ts';
import { UnpackedContents } from '../../graph/model/contents/pack/unpack.ts';
import { NeedsPlugin, UsesClass } from '../../graph/model/contents/plugins.ts';
import { AttributeDefinition, Script } from '../../graph/model/contents/attributes.ts';
import type { ProblemRow } from '../../graph/model/files.ts';
import { partId } from '../../graph/model/ids.ts';
import { update, type Change } from '../../graph/query/change.ts';
import { blankRow, type Kind } from '../../graph/query/kind.ts';
import type { FileUpdate } from '../resolve/file-update.ts';

const small: readonly Kind<unknown>[] = [SceneDetails, Thumbnail];
const largeParts = contentParts.filter(({ kind }) => !small.includes(kind));
const leftOut = [...largeParts.map(({ kind }) => kind), Script, AttributeDefinition];

/** The scene with its references, mentions, xrefs, plug-ins and classes: all that verdicts rest on. */
export function withoutContents(whole: FileUpdate): FileUpdate {
  const { id } = whole.before;
  const rows = { ...whole.rows };
  const [details = [], packs = []] = [rows[SceneDetails.name], rows[ContentPack.name]];
  return {
    ...whole,
    rows: {
      ...rows,
      ...Object.fromEntries(leftOut.map(({ name }) => [name, []])),
      [ContentPack.name]: packs.map((pack) => barePack(whole, pack as ContentPackRow)),
      [SceneDetails.name]: details.map((row) => ({ ...row, allObjectsRead: false })),
    },
    problems: [...whole.problems, contentsProblem(id, whole.problems.length)],
  };
}

/** Takes the same from a stored scene. */
export function removeContents(sceneId: string): Change[] {
  return [
    update(SceneDetails, { id: detailsId(sceneId) }, { allObjectsRead: false }),
    ...largeParts.map(({ removeOf }) => removeOf([sceneId])).reverse(),
  ];
}

export function contentsProblem(fileId: string, position = 0): ProblemRow {
  const message =
    'Its references are stored, but not its objects, materials, attributes and scripts: they need ' +
    'more memory than Neo4j gives to a transaction. Raise dbms.memory.transaction.total.max, ' +
    'then index its folder with --force.';
  const id = partId(fileId, 'p', 'contents');
  return { id, fileId, stage: 'READ', position, code: 'CONTENTS_NOT_STORED', message };
}

/** Each reference is used at an unknown place, so that none seems to be used nowhere. */
function barePack({ references }: FileUpdate, pack: ContentPackRow): ContentPackRow {
  const contents = new UnpackedContents(pack);
  return packContents(pack.id, {
    [NeedsPlugin.name]: contents.rows(NeedsPlugin),
    [UsesClass.name]: contents.rows(UsesClass),
    [AssetUse.name]: references.map(({ row }, position) => ({
      ...blankRow(AssetUse),
      id: itemId(pack.id, 'u', position),
      referenceId: row.id,
      place: 'OTHER',
    })),
  });
}
