import { ScenetraceError } from '../../errors.ts';

const UNITS = ['', 'k', 'm', 'g', 't'];

export function parseSize(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmgt]?)b?$/i.exec(text.trim()) ?? [];
  if (number === undefined)
    throw new ScenetraceError(
      'BAD_USAGE',
      `"${text}" is no size. Write it as in 2000, 500KB or 1.5GB.`,
    );
  return Math.round(Number(number) * 1000 ** UNITS.indexOf(unit.toLowerCase()));
}
