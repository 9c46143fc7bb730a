import type { RetargetRow } from '../../graph/model/retargets.ts';

export const OVERRIDES = [
  'POSSIBLE_USERS',
  'UNREAD_FILES',
  'BROKEN_USERS',
  'CHECKED_OUT_USERS',
  'MERGED_PATHS',
] as const;

/** A kind of refusal that the user can choose to go past. */
export type Override = (typeof OVERRIDES)[number];

export function allows(
  { force, allowed }: Partial<Pick<RetargetRow, 'force' | 'allowed'>>,
  override: Override,
): boolean {
  return Boolean(force) || (allowed?.includes(override) ?? false);
}

export function howToAllow(...overrides: Override[]): string {
  const flags = overrides.map(
    (override) => `--allow ${override.toLowerCase().replaceAll('_', '-')}`,
  );
  return `To go ahead anyway, plan it with ${flags.join(' ')} (\`allow: [${overrides.join(', ')}]\`), or with --force for every kind.`;
}
