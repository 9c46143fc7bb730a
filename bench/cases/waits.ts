// How long a small query waits, and how much memory the server takes, while others do long work.
import { setTimeout as sleep } from 'node:timers/promises';
import { fileId } from '../../src/graph/model/ids.ts';
import { remove, type Bench, type Engine } from '../bench.ts';
import { ask, skim } from '../client.ts';
import { writeScenes } from '../data/copies.ts';
import { duration, megabytes, type Report } from '../report.ts';
import { check } from '../statistics.ts';
import { everyday } from './everyday-queries.ts';
import { BY_ID } from './queries.ts';
import { index, onServer, type Served } from './shared.ts';

const TARGET = { ms: 250, bytes: 700e6 };
const PAUSE_MS = 5;
const HEAVY_CLIENTS = 6;

const lists = (levels: number, core: string): string =>
  levels === 0
    ? core
    : `references(first: 1000) { nodes { scene { ${lists(levels - 1, core)} } } }`;
const NESTED = lists(2, 'thumbnail');
const TOO_COSTLY = `{ ${lists(6, 'name')} }`;

interface Watched extends Pick<Served, 'engine' | 'url' | 'server'> {
  /** Of the file that the small query asks for. */
  id: string;
}

export class Waits {
  readonly #rows: { engine: Engine; cells: string[]; ms: number; bytes: number }[] = [];

  /** Another client asks for one file again and again until `work` gives its outcome. */
  async during(name: string, { engine, url, server, id }: Watched, work: () => Promise<string>) {
    const small = async () => {
      const { data, ms } = await ask<{ node: unknown }>(url, BY_ID, { id });
      check('the small query found its file', data.node !== null, true);
      return ms;
    };
    // The first request to a server also compiles its code.
    await small();
    await server.call('takeMemory');
    const start = performance.now();
    let [ms, isOver] = [0, false];
    const asking = async () => {
      while (!isOver) ms = Math.max(ms, await sleep(PAUSE_MS).then(small));
    };
    const [outcome] = await Promise.all([work().finally(() => (isOver = true)), asking()]);
    const took = duration(performance.now() - start);
    const bytes = Math.max(...(await server.call('takeMemory')).value);
    const cells = [name, engine, `${outcome}, ${took}`, duration(ms), megabytes(bytes)];
    console.error(`  ${cells.join(' | ')}`);
    this.#rows.push({ engine, cells, ms, bytes });
  }

  addTo(report: Report): void {
    for (const engine of new Set(this.#rows.map((row) => row.engine))) {
      const rows = this.#rows.filter((row) => row.engine === engine);
      const ms = Math.max(...rows.map((row) => row.ms));
      const bytes = Math.max(...rows.map((row) => row.bytes));
      report.add({
        name: `Longest wait of a small query during long work, and the server's memory, ${engine}`,
        ours: `${duration(ms)}, ${megabytes(bytes)}`,
        baseline: '',
        ratio: '',
        target: {
          text: `under ${TARGET.ms} ms, under ${megabytes(TARGET.bytes)}`,
          met: ms < TARGET.ms && bytes < TARGET.bytes,
        },
      });
    }
    const head = ['During', 'Store', 'Its outcome', 'Longest wait', 'Peak memory'];
    report.table(
      head,
      this.#rows.map(({ cells }) => cells),
    );
  }
}

/** On one copy of the corpus, whose scenes have thumbnails. */
export async function nestedQueries(bench: Bench, waits: Waits): Promise<void> {
  const given = bench.settings.scenes;
  const folder = given ?? bench.folder('corpus');
  const kind = given ? 'the given scenes' : writeScenes(folder, bench.scaled(105, 10));
  for (const engine of bench.engines) {
    const { location, close } = await bench.newStore(engine);
    await index(bench, { location, folder });
    await onServer(bench, location, async (url, server) => {
      const { data } = await ask<{ scenes: { nodes: { id: string }[] } }>(
        url,
        '{ scenes(first: 1) { nodes { id } } }',
      );
      const watched = { engine, url, server, id: data.scenes.nodes[0]?.id ?? '' };
      const during = (name: string, queries: string[]) =>
        waits.during(name, watched, () => outcomesOf(url, queries));
      await during(`Thumbnails under two lists of 1,000, on ${kind}`, [`{ ${NESTED} }`]);
      await during('The same under two aliases', [`{ a: ${NESTED} b: ${NESTED} }`]);
      await during('Names under six such lists', [TOO_COSTLY]);
      await during(`${HEAVY_CLIENTS} clients with such queries at once`, heavyQueries());
    });
    await close();
  }
  if (!given) remove(folder);
}

export async function slowQueries(served: Served, waits: Waits): Promise<void> {
  const requests = Object.values(everyday(served.library));
  await waits.during(
    'All the everyday queries at once, on the large library',
    watchedOf(served),
    async () => {
      await Promise.all(requests.map((request) => ask(served.url, ...request)));
      return 'answered';
    },
  );
}

/** The caller has started the index. */
export async function duringIndex(bench: Bench, served: Served, waits: Waits): Promise<void> {
  const watched = watchedOf(served);
  await waits.during('An index of the large library', watched, () =>
    sleep(bench.scaled(10_000, 100), 'goes on'),
  );
  await waits.during(`That index, and ${HEAVY_CLIENTS} clients with nested lists`, watched, () =>
    outcomesOf(served.url, heavyQueries()),
  );
}

function watchedOf(served: Served): Watched {
  return { ...served, id: fileId(served.library.texture(1)) };
}

/** No two are the same text, so the server cannot know any of them from before. */
function heavyQueries(): string[] {
  const kinds = [`{ ${NESTED} }`, TOO_COSTLY];
  return Array.from({ length: HEAVY_CLIENTS }, (_, at) => `query Heavy${at} ${kinds[at % 2]}`);
}

async function outcomesOf(url: string, queries: readonly string[]): Promise<string> {
  const answers = await Promise.all(queries.map((query) => skim(url, query)));
  for (const { status } of answers) check('the status of a long query', status, 200);
  return [
    ...new Set(answers.map(({ code, bytes }) => (code ? `\`${code}\`` : megabytes(bytes)))),
  ].join(' or ');
}
