import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { startGateway } from '../../../examples/federation/gateway.ts';
import { writeTrackedProject } from '../../../examples/federation/project.ts';
import {
  FILES_A_SHOT_LACKS,
  SHOTS_THAT_BREAK,
  SHOTS_THAT_SHOW,
} from '../../../examples/federation/queries.ts';
import { shotsFor } from '../../../examples/federation/shots.ts';
import { startSupergraph } from '../../../examples/federation/supergraph.ts';
import { startTracking } from '../../../examples/federation/tracking.ts';
import { corpusFolder, hasCorpus } from '../../support/corpus.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { clientOf, READER, sampleLibrary, testServer } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

async function gatewayOn(library: Library) {
  onTestFinished(() => library.close());
  const { url } = await testServer(library, { tokens: [READER] });
  const gateway = await startSupergraph({ url, token: READER.secret }, { port: 0 });
  onTestFinished(gateway.close);
  return clientOf(gateway.url);
}

const shotsIn = ({ impact }: any): string[] =>
  impact.nodes
    .flatMap(({ file }: any) => file.shots ?? [])
    .map(({ code, artist }: any) => `${code}: ${artist.name}`)
    .sort();
const lacksIn = ({ shot }: any) => shot.scene.dependencies.nodes.map(({ file }: any) => file.name);

describeStores('through the gateway', (engine) => {
  it('a texture leads to shots and artists, and a shot to its missing files', async () => {
    const gateway = await gatewayOn(await sampleLibrary(await engine.create()));
    expect(shotsIn(await gateway.query(SHOTS_THAT_BREAK))).toEqual([
      'sh010: Example Layout Artist',
      'sh020: Example Animator',
      'sh030: Example Lighting Artist',
    ]);
    expect(lacksIn(await gateway.query(FILES_A_SHOT_LACKS))).toContain('rowing_boat.max');

    const both = await gateway.query(`{
      shots(first: 1) { nodes { id dueAt scene { id modifiedAt } } pageInfo { hasNextPage } }
      scenes(first: 1) { pageInfo { hasNextPage } } }`);
    expect([both.shots.pageInfo, both.scenes.pageInfo]).toEqual(
      Array(2).fill({ hasNextPage: true }),
    );
    const [shot] = both.shots.nodes;
    expect(
      await gateway.query(`{
        shot: node(id: "${shot.id}") { ... on Shot { code } }
        scene: node(id: "${shot.scene.id}") { ... on Scene { name } } }`),
    ).toEqual({ shot: { code: 'sh010' }, scene: { name: 'sh010.max' } });

    const foreign = await gateway.post('{ __typename }', {}, { origin: 'https://tools.example' });
    expect(foreign.code).toBe('ORIGIN_NOT_ALLOWED');
  });

  it('a texture leads to the shots that show it, and to their objects', async () => {
    const { folder, mappings } = writeTrackedProject(`${tempFolder()}/harbor`);
    const library = libraryOn(await engine.create(), folder);
    await library.index({ settings: { mappings } });
    const gateway = await gatewayOn(library);
    const { impact } = await gateway.query(SHOTS_THAT_SHOW);
    const shown = impact.nodes.flatMap(({ file, shownOn }: any) =>
      file.shots.flatMap(({ code }: any) =>
        shownOn.nodes.map(
          ({ object, material }: any) => `${code}: ${object.name}, ${material.name}`,
        ),
      ),
    );
    expect(shown.sort()).toEqual([
      'sh010: Sign_Board, Sign paint',
      'sh020: Sign_Board, Sign paint',
      'sh050: Fallen_Sign_Board, Sign paint',
    ]);
    const users = shotsIn(await gateway.query(SHOTS_THAT_BREAK, { texture: 'sign_paint.png' }));
    expect(users).toContainEqual(expect.stringMatching(/^sh040/));
  });

  it('a scene that scenetrace does not know is null, beside one in a stored spelling', async () => {
    const library = await sampleLibrary(await engine.create());
    onTestFinished(() => library.close());
    const tracking = await startTracking(shotsFor(['P:/absent.max', 'P:/Harbor/props/crate.max']));
    onTestFinished(tracking.close);
    const gateway = await startGateway(
      { scenetrace: await testServer(library), tracking },
      { port: 0 },
    );
    onTestFinished(gateway.close);
    const { data } = await clientOf(gateway.url).post('{ shots { nodes { scene { name } } } }');
    expect(data.shots.nodes).toEqual([{ scene: null }, { scene: { name: 'crate.max' } }]);
  });

  it.runIf(hasCorpus)('a real project answers both questions', async () => {
    const library = libraryOn(await engine.create(), `${corpusFolder}/FroggerRevolution`);
    await library.index();
    const gateway = await gatewayOn(library);
    const texture = 'monitorinhalt.png';
    const users = (await library.impact(texture)).map((user) => /^\d+ (.*)\.max$/.exec(user)![1]);
    const shots = shotsIn(await gateway.query(SHOTS_THAT_BREAK, { texture }));
    expect(users).not.toEqual([]);
    expect(shots.map((shot) => shot.split(':')[0]).sort()).toEqual(users.sort());

    const { references } = await library.query(
      '{ references(status: MISSING, first: 1) { nodes { scene { name } target { name } } } }',
    );
    const [{ scene, target }] = references.nodes;
    const shot = scene.name.replace(/\.max$/, '');
    expect(lacksIn(await gateway.query(FILES_A_SHOT_LACKS, { shot }))).toContain(target.name);
  });
});

it('starts the whole example with one command', async () => {
  const child = spawn(
    process.execPath,
    ['--import', 'tsx', 'examples/federation/start.ts', '--port', '0'],
    {
      env: { ...process.env, SCENETRACE_URL: '' },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const closed = once(child, 'exit');
  onTestFinished(async () => void (child.kill(), await closed));
  let url: string | undefined;
  for await (const line of createInterface(child.stdout)) {
    if ((url = /^Gateway: (\S+)/.exec(line)?.[1])) break;
  }
  expect(shotsIn(await clientOf(url!).query(SHOTS_THAT_BREAK))).toHaveLength(3);
  expect((await clientOf(url!).get('/healthcheck')).status).toBe(200);
});
