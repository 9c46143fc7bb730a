import pLimit from 'p-limit';
import { checkScenes } from '../../analysis/checks/check-scenes.ts';
import { rules } from '../../analysis/checks/rules/index.ts';
import { builder } from '../core/builder.ts';
import { CheckInput } from './input.ts';
import { CheckReportType, CheckRuleType } from './report.ts';
import { placesFor, requestOf } from './request.ts';

builder.queryFields((t) => ({
  check: t.field({
    type: CheckReportType,
    description:
      'Checks scenes and all that they load, as the disk has them now. Of the store it takes ' +
      'only the settings, and it changes nothing.',
    args: { input: t.arg({ type: CheckInput, required: true, description: 'What to check.' }) },
    resolve: async (_, { input }, context) => {
      // The checks of one request take turns, so that a server's limits apply between them.
      const inTurn = await context.load.once('turns of checks', async () => pLimit(1));
      return inTurn(async () => {
        const places = await placesFor(context, input);
        const request = await requestOf(context, input, places);
        return checkScenes(request, places, (task, size) => context.indexer.read(task, size));
      });
    },
  }),
  checkRules: t.field({
    type: [CheckRuleType],
    description: 'The rules of `check`, with their defaults.',
    resolve: () => rules,
  }),
}));
