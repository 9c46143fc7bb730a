import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { addCommands, createProgram } from '../../src/cli/program.ts';
import { Setting } from '../../src/cli/settings/setting.ts';

const at = (name: string) => new URL(`../../${name}`, import.meta.url);
const read = (name: string) => readFileSync(at(name), 'utf8');
const [composeText, dockerfile, example] = ['docker-compose.yml', 'Dockerfile', '.env.example'].map(
  read,
) as [string, string, string];
const { services, volumes } = parse(composeText);
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((m) => m[1]!);

it('gives scenetrace only a command and settings that it has', async () => {
  const program = await addCommands(createProgram());
  const { command, environment } = services.scenetrace;
  const serve = program.commands.find((each) => each.name() === command[0])!;
  expect(serve.parseOptions(command.slice(1))).toEqual({ operands: ['/projects'], unknown: [] });
  const settings = [...program.options, ...serve.options].filter((each) => each instanceof Setting);
  const known = [
    ...settings.map(({ variable }) => variable),
    'SCENETRACE_TOKENS',
    'NEO4J_PASSWORD',
  ];
  const used = [...Object.keys(environment), ...matches(dockerfile, /(SCENETRACE_\w+)/g)];
  expect(known).toEqual(expect.arrayContaining(used));
});

it('builds from stages, files and scripts that exist', () => {
  const { bin, scripts } = JSON.parse(read('package.json'));
  const stages = matches(dockerfile, /^FROM \S+ AS (\w+)/gm);
  expect(stages.at(-1)).toBe(services.scenetrace.build.target);
  expect(stages).toContain(services.gateway.build.target);
  expect(dockerfile).toContain(`"/app/${bin.scenetrace}"`);
  expect(Object.keys(scripts)).toEqual(
    expect.arrayContaining(matches(dockerfile, /npm run (\w+)/g)),
  );
  const copied = matches(dockerfile, /^COPY (?!--)(.+) \S+$/gm).flatMap((list) => list.split(' '));
  const sources = [...copied, ...matches(dockerfile, /"(examples\/\S+\.ts)"/g)];
  expect(sources.filter((name) => !existsSync(at(name)))).toEqual([]);
});

it('has no default secret, and keeps .env out of the image', () => {
  for (const name of ['NEO4J_PASSWORD', 'SCENETRACE_TOKENS']) {
    const uses = matches(composeText, new RegExp(`\\$\\{${name}(..)`, 'g'));
    expect(new Set(uses)).toEqual(new Set([':?']));
    expect(example).toMatch(new RegExp(`^${name}=$`, 'm'));
  }
  expect(read('.dockerignore').split('\n')).toContain('.env');
});

it('explains each variable in .env.example', () => {
  expect(new Set(matches(example, /^(?:# )?([A-Z\d_]+)=/gm))).toEqual(
    new Set(matches(composeText, /(?<!\$)\$\{(\w+)/g)),
  );
});

it('publishes on loopback, declares its volumes, and makes the gateway a choice', () => {
  const all: any[] = Object.values(services);
  for (const port of all.flatMap(({ ports }) => ports)) {
    expect(port).toMatch(/^(\$\{\w+:-)?127\.0\.0\.1\}?:/);
  }
  const named = all.flatMap((each) => each.volumes ?? []).filter((each) => !each.type);
  expect(named.map((each) => each.split(':')[0])).toEqual(Object.keys(volumes));
  expect(all.map(({ profiles }) => profiles)).toEqual([undefined, undefined, ['gateway']]);
});
