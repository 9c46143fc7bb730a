import { InvalidArgumentError, Option } from 'commander';
import { defineCommand } from '../../session/command.ts';

export const selfTestCommand = defineCommand<
  [string | undefined],
  { maxBatch?: string; timeLimit: number }
>({
  name: 'self-test',
  description: 'have 3ds Max build and open scenes, and show where scenetrace disagrees with it',
  args: {
    '[folder]': 'a new or empty folder to work in (default: a temporary one, which is kept)',
  },
  options: [
    new Option('--max-batch <path>', '3dsmaxbatch.exe or its folder (default: the newest 3ds Max)'),
    new Option('--time-limit <minutes>', 'for each start of 3ds Max')
      .argParser(minutes)
      .default(15),
  ],
  localOnly: true,
  async run(session, [folder], options) {
    const { selfTest } = await import('./self-test.ts');
    return selfTest(session, folder, options);
  },
});

function minutes(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1440) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, and up to 1440.');
}
