import type { DocumentFormat } from '../document.ts';
import { textFormat } from '../documents/text-format.ts';

/** OpenUSD. Text is followed; binary layers and packages are searched for names. */
export const usdFormat: DocumentFormat = {
  ...textFormat(
    ['usd', 'usda', 'usdc', 'usdz'],
    async () => (await import('./syntax.ts')).usdSyntax,
  ),
  read: async (file) => (await import('./read-usd.ts')).readUsd(file),
};
