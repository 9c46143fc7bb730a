import { buildScene } from '../../examples/sample/builder/index.ts';
import { onStudioDrive } from '../../examples/sample/project/locations.ts';
import * as api from '../../src/client/index.ts';
import { openServer, sampleLibrary } from '../support/server.ts';
import { change, component, packageXml, uses } from '../support/users.ts';
import { pagedOperations, variablesOf } from './operations.ts';

/** One more than a list in an item comes with. */
export const MANY = 101;

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

const BRICK = onStudioDrive('extra/brick.png');
const wall = { name: 'Wall', maps: [{ name: 'Bricks', file: BRICK }] };
const trim = { name: 'Trim', maps: [{ name: 'Trim bricks', file: BRICK }] };
const town = (...bitmaps: string[]) =>
  buildScene({
    bitmaps,
    objects: [
      ...times(MANY, (index) => ({ name: `Wall${index}`, material: wall })),
      { name: 'Trim', material: trim },
    ],
  });

const FILES = {
  'extra/town.max': town(),
  'extra/brick.png': 'brick',
  'extra/a.png': 'twin',
  'extra/b.png': 'twin',
  'extra/c.png': 'another twin',
  'extra/d.png': 'another twin',
  'extra/hut.mtl': 'newmtl hut\nmap_Kd a.png\nmap_Ks c.png\n',
  'extra/hut.max': uses('X:\\a.png', 'X:\\c.png', 'X:\\sign_paint.png', 'X:\\gone.png'),
  'extra/broken.max': 'not a scene',
  'extra/broken too.max': 'nor this',
  'extra/start.ms': 'fileIn "one.ms"\nfileIn "two.ms"\n',
  'extra/tools/PackageContents.xml': packageXml(component('./a.dlo') + component('./b.dlo')),
  'extra/more/PackageContents.xml': packageXml(component('./c.dlo'), { Name: 'More' }),
};

/**
 * A server on which the list of each paged operation has at least two items, with the variables
 * that ask for it. An operation that is new here gets those of `usual`. The caller closes it.
 */
export async function serveLongLists() {
  const library = await sampleLibrary();
  await change(library, FILES);
  await change(library, { 'extra/town.max': town(...times(MANY, (index) => `X:\\${index}.png`)) });
  const server = await openServer(library, { allowWrites: true });
  const client = api.createClient({ url: server.url });

  const plan = async (input: api.MoveInput) =>
    (await client.request(api.PlanMoveDocument, { input })).planMove.id;
  for (const path of ['extra/b.png', 'extra/d.png']) {
    const id = await plan({ from: path, to: `${library.folder}/${path}.moved.png`, force: true });
    await client.request(api.ApplyRetargetDocument, { id });
    await client.request(api.UndoRetargetDocument, { id });
    for (const document of [api.CheckOutFileDocument, api.UndoCheckOutDocument])
      await client.request(document, { path });
    await client.request(api.CheckOutFileDocument, { path });
    await client.request(api.ReindexDocument, { path, wait: true });
  }
  const sources = ['extra/a.png', 'extra/c.png'];
  const move = await plan({ sources, to: `${library.folder}/moved/`, force: true });
  const scenes = ['sh030.max', 'town.max'];
  const delivery = (await client.request(api.PlanDeliveryDocument, { scenes })).planCollect.id;
  const { file } = await client.request(api.UsedByDocument, { path: 'brick.png' });
  const reference = file!.usedBy.nodes[0]!;
  const wallAt = reference.uses.nodes.findIndex(({ material }) => material?.name === 'Wall');
  const { objects } = await client.request(api.SearchObjectsDocument, { name: 'Market_Stall' });
  const crate = await client.request(api.SceneObjectsDocument, {
    path: 'crate.max',
    name: 'Crate',
  });
  const shown = (await client.request(api.FilesShownDocument, { path: 'town.max', first: 1000 }))
    .scene!.dependencies;
  const brickAfter =
    shown.edges[shown.nodes.findIndex(({ file }) => file.path.endsWith('/brick.png')) - 1]?.cursor;

  const usual: Record<string, unknown> = {
    path: 'sets/harbor.max',
    paths: [`${library.folder}/props`],
    id: delivery,
    search: 'crate',
    verdicts: ['USED'],
    year: 2026,
  };
  const special: Record<string, object> = {
    AssetUseObjects: { id: reference.id, previous: reference.uses.edges[wallAt - 1]?.cursor },
    ContainerContents: { id: objects.nodes[0]!.id },
    FileShowings: { path: 'town.max', previous: brickAfter },
    ImpactOfMaterials: { name: '*' },
    MaterialImpact: { path: 'crate.max', name: 'Weathered planks' },
    ObjectImpact: { id: crate.scene!.objects.nodes[0]!.id },
    SceneShowings: { path: 'brick.png' },
    FileHistory: { path: 'extra/b.png' },
    FileVerdict: { path: 'archive/sign_paint.png' },
    HistoryChanges: { path: 'town.max' },
    PackageComponents: { path: 'tools/PackageContents.xml' },
    PathsInDocument: { path: 'hut.mtl' },
    ReferenceObjects: { id: reference.id },
    ReferenceUses: { id: reference.id },
    RetargetDocumentChanges: { id: move },
    ScenesWith: { material: 'Weathered planks' },
    WantedBy: { path: 'archive/sign_paint.png' },
  };
  const variables: Record<string, any> = Object.fromEntries(
    pagedOperations.map((operation) => {
      const required = variablesOf(operation).filter(({ required }) => required);
      const given = Object.fromEntries(required.map(({ name }) => [name, usual[name]]));
      return [operation.name!.value, { ...given, ...special[operation.name!.value] }];
    }),
  );

  const close = () => server.close().then(() => library.close());
  return { url: server.url, client, variables, close };
}
