import { Option } from 'commander';
import { quantity } from '../../../text/quantity.ts';
import { LackingPluginsDocument } from '../../generated/operations.ts';
import { treeLines } from '../../output/text.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArguments } from '../../session/path-argument.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';
import { Setting, wholeNumber } from '../../settings/setting.ts';

interface Options {
  package?: string[];
  packages: boolean;
  present?: string[];
}

export const lackingPluginsCommand = defineCommand<[string, string | undefined], Options>({
  name: 'lacking-plugins',
  description: 'the scenes that would lack a plug-in on one 3ds Max; exits with 1 if there are any',
  args: { '<year>': 'of 3ds Max, such as 2026', '[folder]': 'only the scenes under it' },
  options: [
    new Option(
      '--package <path>',
      'an installed package, or a folder of them; repeatable (default: all that are indexed)',
    ).argParser((path, earlier: string[] = []) => [...earlier, ...pathArguments([path])]),
    new Option('--no-packages', 'only what comes with 3ds Max').conflicts('package'),
    new Setting(
      '--present <name>',
      "a plug-in file that is there anyway, as in 'vray*'; repeatable",
      { list: true },
    ),
    csvOption(),
  ],
  async run(session, [yearText, given], options) {
    const year = wholeNumber(2008, 2099)(yearText);
    const { folder } = await scopeOf(session, given);
    const packages = options.packages ? options.package : [];
    const pages = await session.eachPage(
      LackingPluginsDocument,
      { year, packages, present: options.present, folder },
      (data) => data.scenesLackingPlugins,
    );
    const last = pages.at(-1);
    const scenes = pages
      .flatMap(({ nodes }) => nodes)
      .map(({ scene, plugins }) => ({ path: scene.path, plugins }));
    const loadedPackages = last?.loadedPackages.map(({ file }) => file.path) ?? [];
    const caveats = last?.caveats ?? [];

    const trees = scenes.map(({ path, plugins }) => ({
      label: path,
      children: plugins.map(({ fileName, description, reason }) => ({
        label: `${fileName}  ${description ?? ''}  [${reason.toLowerCase().replaceAll('_', ' ')}]`,
      })),
    }));
    session.out.result({
      json: { year, scenes, loadedPackages, caveats },
      csv: {
        columns: ['scene', 'plugin', 'description', 'reason', 'classes'],
        rows: scenes.flatMap(({ path, plugins }) =>
          plugins.map((plugin) => [
            path,
            plugin.fileName,
            plugin.description,
            plugin.reason,
            plugin.classNames.join(', '),
          ]),
        ),
      },
      text: () => [
        ...treeLines(trees),
        ...(scenes.length > 0 ? [''] : []),
        `${quantity(scenes.length, 'scene')} would lack a plug-in on 3ds Max ${year} with ${quantity(loadedPackages.length, 'package')}.`,
      ],
    });
    session.out.caveats('There may be more:', caveats);
    return scenes.length > 0 ? EXIT.finding : EXIT.ok;
  },
});
