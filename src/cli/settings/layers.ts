import type { Command } from 'commander';
import { parentOf, toLocalPath } from '../../paths/local-path.ts';
import { indexingOptions } from './common.ts';
import { CONFIG_NAME, configKey, nearest, readConfig, type Config } from './config-file.ts';
import { badSetting, Setting } from './setting.ts';

/**
 * Fills in each setting that no flag gave: from the environment, else the configuration file.
 * `loadOtherCommands` is called only if the file has a key that may be theirs.
 */
export async function applySettingLayers(
  program: Command,
  command: Command,
  loadOtherCommands?: () => Promise<unknown>,
): Promise<void> {
  const named: string | undefined = program.opts().config ?? process.env.SCENETRACE_CONFIG;
  const path = named ? toLocalPath(named) : nearest(CONFIG_NAME);
  const config = path === null ? null : readConfig(path);
  if (config && unknownKey(config, program) !== undefined) {
    await loadOtherCommands?.();
    refuseUnknownKey(config, program);
  }

  for (const owner of [program, command]) {
    for (const setting of settingsOf(owner)) {
      const name = setting.attributeName();
      if (owner.getOptionValueSource(name) === 'cli') continue;
      const text = process.env[setting.variable];
      const entry = config?.entries.get(configKey(name));
      if (text?.trim()) {
        owner.setOptionValueWithSource(name, setting.fromEnvironment(text), 'env');
      } else if (config && entry) {
        const value = setting.fromData(
          entry.value,
          parentOf(config.path),
          `${config.path}, "${entry.key}"`,
        );
        owner.setOptionValueWithSource(name, value, 'config');
      }
    }
  }
}

function settingsOf(command: Command): Setting[] {
  return command.options.filter((option) => option instanceof Setting);
}

function settingNames(program: Command): string[] {
  const options = [program, ...program.commands].flatMap(({ options }) => options);
  const settings = [...options, ...indexingOptions()].filter((each) => each instanceof Setting);
  return [...new Set(settings.map((setting) => setting.attributeName()))];
}

/** As it was written. */
function unknownKey(config: Config, program: Command): string | undefined {
  const known = new Set(settingNames(program).map(configKey));
  return [...config.entries].find(([key]) => !known.has(key))?.[1].key;
}

/** A misspelt key that did nothing would be worse than an error. */
function refuseUnknownKey(config: Config, program: Command): void {
  const key = unknownKey(config, program);
  if (key === undefined) return;
  const names = settingNames(program).sort().join(', ');
  throw badSetting(config.path, `"${key}" is no setting. There are: ${names}.`);
}
