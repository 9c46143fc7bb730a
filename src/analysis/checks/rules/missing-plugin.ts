import { NeedsPlugin, Plugin, PluginDescription } from '../../../graph/model/contents/plugins.ts';
import { shippingOf } from '../../plugins/shipped-plugins.ts';
import { rowsOf } from '../load/facts.ts';
import type { Rule } from '../rule.ts';

export const missingPlugin: Rule = {
  code: 'MISSING_PLUGIN',
  severity: 'ERROR',
  fix: 'Install the plug-in on the farm and name it with --present, or take its objects out of the scene.',
  applies: ({ farm }) => farm !== null,
  check: ({ facts }, _, { farm }) =>
    rowsOf(facts, Plugin).flatMap(({ id, fileName }) => {
      const need = rowsOf(facts, NeedsPlugin).find(({ toId }) => toId === id);
      if (!farm || !need || farm.isProvided(fileName)) return [];
      const texts = rowsOf(facts, PluginDescription).flatMap(({ pluginId, text }) =>
        pluginId === id && text !== '' ? text : [],
      );
      if (shippingOf(fileName, texts, farm.year) === 'SHIPS') return [];
      const classes = need.classNames.length > 0 ? ` (${need.classNames.join(', ')})` : '';
      const message = `It needs ${fileName}${classes}, which the farm's 3ds Max ${farm.year} lacks.`;
      return { subject: fileName, message };
    }),
};
